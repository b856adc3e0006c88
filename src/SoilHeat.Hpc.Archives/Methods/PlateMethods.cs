namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Methods that need only the plate.</summary>
internal static class PlateMethods
{
    public static double[] LookAhead(MethodInput input) => Recursion(input, trapezoid: false);

    public static double[] Trapezoid(MethodInput input)
    {
        var flux = Recursion(input, trapezoid: true);
        input.Notes.Warn(
            "wbz12-trapezoid turns noise into a two-step oscillation that never decays. "
                + "It is for comparison with the literature; use wbz12 for results."
        );
        return flux;
    }

    public static double[] Leuning(MethodInput input)
    {
        input.RequireDailyWave();
        input.Flags.Settles = false;
        var (plate, depth) = (input.Plate(), input.PlateDepth);
        return input.Soil.WithDiffusivity((depth + input.Target) / 2, diffusivity =>
        {
            var flux = new double[plate.Length];
            PeriodicSoil.LeuningFlux(plate, depth, input.Target, ThermalDiffusivity.DampingDepth(diffusivity), flux);
            return flux;
        });
    }

    // The first day is flagged even at zero distance, so that every set of a sweep is scored on the same steps.
    private static double[] Recursion(MethodInput input, bool trapezoid)
    {
        input.Flags.Settles = true;
        return Carry.ToTarget(input, input.Plate(), input.PlateDepth, trapezoid);
    }
}
