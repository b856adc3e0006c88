using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The inversion of Wang and Bou-Zeid (2012): from the plate's flux to the flux above it.</summary>
internal static class RecursionMethods
{
    public static Method LookAhead { get; } =
        new("wbz12", Needs.OnlyPlate, input => Invert(input, FilterKind.LookAhead))
        {
            Recursion = FilterKind.LookAhead,
        };

    public static Method Trapezoid { get; } =
        new("wbz12-trapezoid", Needs.OnlyPlate, AsPublished) { Recursion = FilterKind.Trapezoid, Oscillates = true };

    private static double[] AsPublished(MethodInput input)
    {
        var flux = Invert(input, FilterKind.Trapezoid);
        input.Notes.Warn(
            $"{Trapezoid.Name} turns noise into a two-step oscillation that never decays. "
                + $"It is for comparison with the literature; use {LookAhead.Name} for results."
        );
        return flux;
    }

    // The first day is flagged even at zero distance, so that every set of a sweep is scored on the same steps.
    private static double[] Invert(MethodInput input, FilterKind recursion)
    {
        input.Flags.Settles = true;
        return Carry.ToTarget(input, input.ReadPlate(), input.UsePlateDepth(), recursion);
    }
}
