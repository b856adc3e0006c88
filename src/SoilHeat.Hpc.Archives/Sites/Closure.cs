using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A site's measured energy balance, NaN where a term is missing or gap-filled.</summary>
/// <param name="NetRadiation">W/m².</param>
/// <param name="Turbulent">H + LE, W/m².</param>
internal sealed record Closure(double[] NetRadiation, double[] Turbulent)
{
    /// <summary>Null if no period has all three terms.</summary>
    public static Closure? Of(SiteRecord site)
    {
        var byPeriod = site.Periods.ToDictionary(period => period, Of);
        if (byPeriod.Values.All(closure => closure is null))
        {
            return null;
        }

        var netRadiation = site.Joined(period => byPeriod[period]?.NetRadiation);
        var turbulent = site.Joined(period => byPeriod[period]?.Turbulent);
        return new(netRadiation, turbulent);
    }

    /// <summary>Null if a term is lacking.</summary>
    public static Closure? Of(SiteData data)
    {
        var net = data[Role.NetRadiation];
        var sensible = data[Role.SensibleHeat];
        var latent = data[Role.LatentHeat];
        if (net is null || sensible is null || latent is null)
        {
            return null;
        }

        return new(net.Measured, Sum(sensible.Measured, 1, latent.Measured));
    }

    public double[] Available(double[] soilFlux) => Sum(NetRadiation, -1, soilFlux);

    /// <summary>H + LE on net radiation less the soil's flux. A slope of 1 is perfect closure.</summary>
    public LineFit With(double[] soilFlux) => LineFit.Of(Available(soilFlux), Turbulent);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Sum(double[] first, double sign, double[] second)
    {
        var sum = GC.AllocateUninitializedArray<double>(first.Length);
        for (var n = 0; n < sum.Length; n++)
        {
            sum[n] = first[n] + sign * second[n];
        }

        return sum;
    }
}
