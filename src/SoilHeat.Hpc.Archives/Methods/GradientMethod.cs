namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Fourier's law between the surface and the top thermometer, or else between the top two.</summary>
internal static class GradientMethod
{
    public static Method Method { get; } = new("gradient", Needs.Temperatures, Flux);

    private static double[] Flux(MethodInput input)
    {
        var surface = input.ReadSurfaceTemperature();
        var sensors = input.Thermometers(surface is null ? 2 : 1);
        var upperDepth = surface is null ? sensors[0].Depth : 0;
        var lower = surface is null ? sensors[1] : sensors[0];
        var middle = (upperDepth + lower.Depth) / 2;
        var flux = new double[input.Time.Count];
        GradientFlux.Between(
            surface ?? input.Read(sensors[0].Series),
            input.Read(lower.Series),
            SoilSeries.Conductivity(input, middle),
            lower.Depth - upperDepth,
            flux
        );
        return Carry.ToTarget(input, flux, middle);
    }
}
