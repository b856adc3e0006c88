namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Leuning's method: the plate's flux, scaled by the damping of the daily wave.</summary>
internal static class LeuningMethod
{
    public static Method Method { get; } = new("leuning", Needs.OnlyPlate, Flux);

    private static double[] Flux(MethodInput input)
    {
        input.RequireDailyWave();
        var plate = input.ReadPlate();
        var depth = input.UsePlateDepth();
        return SoilSeries.WithDiffusivity(input, (depth + input.Target) / 2, diffusivity =>
        {
            var flux = new double[plate.Length];
            PeriodicSoil.LeuningFlux(plate, depth, input.Target, ThermalDiffusivity.DampingDepth(diffusivity), flux);
            return flux;
        });
    }
}
