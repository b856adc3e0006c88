namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A site's measured energy balance, NaN where a term is missing or gap-filled.</summary>
/// <param name="NetRadiation">W/m².</param>
/// <param name="Turbulent">H + LE, W/m².</param>
internal sealed record Closure(double[] NetRadiation, double[] Turbulent)
{
    public static Closure? Of(SiteRecord site) =>
        site.Periods is [var only] ? Of(only)
        : Array.Exists(site.Periods, period => Of(period) is not null)
            ? new(site.Joined(period => Of(period)?.NetRadiation), site.Joined(period => Of(period)?.Turbulent))
        : null;

    public static Closure? Of(SiteData data)
    {
        if (
            (data[Role.NetRadiation], data[Role.SensibleHeat], data[Role.LatentHeat])
            is not
            ({ } net, { } sensible, { } latent)
        )
        {
            return null;
        }

        var turbulent = (double[])sensible.Measured.Clone();
        Kernels.Simd.Rows.AddScaled(turbulent, 1, latent.Measured);
        return new(net.Measured, turbulent);
    }

    public double[] Available(double[] soilFlux)
    {
        var available = (double[])NetRadiation.Clone();
        Kernels.Simd.Rows.AddScaled(available, -1, soilFlux);
        return available;
    }

    /// <summary>H + LE on net radiation less the soil's flux. A slope of 1 is perfect closure.</summary>
    public LineFit With(double[] soilFlux) => LineFit.Of(Available(soilFlux), Turbulent);
}
