using System.Globalization;
using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>What the overview needs of a site beyond its summary. All are shares of the record.</summary>
/// <param name="Warned">That the checks' warnings concern, summed over them.</param>
/// <param name="Mended">That lesser findings removed or flagged as doubtful, in stretches of hours.</param>
/// <param name="Flags">Of the first method, by QC flag and then missing.</param>
internal sealed record SiteScore(double Warned, double Mended, double[] Flags)
{
    public const int Missing = (int)Quality.Doubtful + 1;

    public static readonly string[] FlagNames =
    [
        "measured (QC 0)",
        "interpolated (1)",
        "warm-up or edge (2)",
        "frozen (3)",
        "doubtful (4)",
        "missing",
    ];

    // Every sound record has some shorter ones, such as spikes.
    private static readonly TimeSpan Lasting = TimeSpan.FromHours(3);

    public double Lost => Flags[(int)Quality.Doubtful] + Flags[Missing];

    public static SiteScore Of(SiteSeries site)
    {
        var length = site.Time.End - site.Time.Start;
        var warned = 0.0;
        var mended = 0.0;
        foreach (var finding in site.Summary.Findings.Where(HasDates))
        {
            var spans = site.SpansOf(finding).Select(span => span.Until - span.From);
            if (finding.Severity == Severity.Warning)
            {
                warned += spans.Sum(span => span / length);
            }
            else if (
                finding is { Severity: Severity.Note, Action: FindingAction.Removed or FindingAction.FlaggedDoubtful }
            )
            {
                mended += spans.Where(span => span >= Lasting).Sum(span => span / length);
            }
        }

        var counts = CountFlags(site.Methods[0], 0, site.Time.Count);
        return new(warned, mended, Array.ConvertAll(counts, count => (double)count / site.Time.Count));
    }

    /// <summary>Warnings that no check made are given the whole record, which says nothing.</summary>
    public static bool HasDates(Finding finding) => finding.Check is not ("reading" or "method");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] CountFlags(MethodResult method, int from, int to)
    {
        var (_, flux, quality) = method;
        var counts = new int[FlagNames.Length];
        for (var n = from; n < to; n++)
        {
            counts[double.IsNaN(flux[n]) ? Missing : (int)quality[n]]++;
        }

        return counts;
    }

    /// <summary>Null if the text is not one of <see cref="ToText"/>.</summary>
    public static SiteScore? Parse(string text)
    {
        var numbers = Array.ConvertAll(text.Split(' '), word =>
            double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
        );
        var isWhole = numbers.Length == 2 + FlagNames.Length && Array.TrueForAll(numbers, double.IsFinite);
        return isWhole ? new(numbers[0], numbers[1], numbers[2..]) : null;
    }

    public string ToText() =>
        string.Join(' ', Flags.Prepend(Mended).Prepend(Warned).Select(share => Terminal.Number(share, "R")));
}
