using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The plates at one depth.</summary>
/// <param name="Flux">What they read, W/m².</param>
/// <param name="Depth">m.</param>
/// <param name="Share">Their share of all the site's plates.</param>
/// <param name="Factor">That share, times Philip's correction if it is asked for.</param>
internal sealed record Plate(Series Flux, double Depth, double Share, SoilFactor Factor)
{
    public static Plate[] ReadAll(MethodInput input)
    {
        var flux = input.Read(input.Data.Plate?.Flux ?? throw input.Data.Lacks(Role.Plate));
        return [Of(input, flux, input.UsePlateDepth(), 1)];
    }

    private static Plate Of(MethodInput input, double[] flux, double statedDepth, double share)
    {
        var depth = Math.Max(0, statedDepth + input.PlateShift);
        var correction = input.Settings.Philip is { } plate
            ? new SoilFactors(input).Philip(plate, depth)
            : SoilFactor.One;
        return new(Series.Of(flux), depth, share, correction.Times(share));
    }
}
