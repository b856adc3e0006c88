using System.Runtime.InteropServices;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>The figures of one series, with NaN for those that do not apply.</summary>
/// <param name="Name">A method, or <c>plate</c>.</param>
/// <param name="Coverage">The share of steps with a value.</param>
/// <param name="Unflagged">The share of steps with QC 0.</param>
/// <param name="Mean">W/m².</param>
/// <param name="Slope">Of the energy balance closure.</param>
/// <param name="RSquared">Of the same.</param>
internal sealed record SeriesSummary(
    string Name,
    double Coverage,
    double Unflagged,
    double Mean,
    double Slope,
    double RSquared
)
{
    /// <summary>The root mean square of its standard deviation, W/m².</summary>
    public double Deviation { get; init; } = double.NaN;

    /// <summary>The largest term of that; empty without one.</summary>
    public string DominantError { get; init; } = "";

    public static SeriesSummary Of(string name, double[] flux, Quality[]? quality, Closure? closure)
    {
        var sums = LineFit.Of(flux, flux);
        var present = sums.Count;
        var sum = sums.X;
        var clean = CountClean(quality);
        foreach (var gap in quality is null ? [] : Screening.Gaps(flux))
        {
            clean -= CountClean(gap.Of(quality!));
        }

        var line = closure?.With(flux) ?? default;
        double Rounded(double value) => Math.Round(value, 4);
        return new(
            name,
            Rounded(present / flux.Length),
            quality is null ? double.NaN : Rounded((double)clean / flux.Length),
            Rounded(sum / present),
            Rounded(line.Slope),
            Rounded(line.RSquared)
        );
    }

    private static int CountClean(ReadOnlySpan<Quality> flags) =>
        MemoryMarshal.AsBytes(flags).Count((byte)Quality.Measured);
}
