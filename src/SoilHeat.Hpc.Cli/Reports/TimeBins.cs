using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>Brings a record of any length down to what a plot can show.</summary>
internal static class TimeBins
{
    private const int MaxBins = 500;

    /// <summary>Whole days where there are many, since part of a day would beat against the daily wave.</summary>
    public static Range[] Of(TimeAxis time)
    {
        var size = (time.Count + MaxBins - 1) / MaxBins;
        if (time.Count > 40 * time.PerDay)
        {
            size = (size + time.PerDay - 1) / time.PerDay * time.PerDay;
        }

        return
        [
            .. Enumerable
                .Range(0, (time.Count + size - 1) / size)
                .Select(i => (i * size)..Math.Min(time.Count, (i + 1) * size)),
        ];
    }

    public static IEnumerable<(double X, double Low, double High)> Envelope(
        TimeAxis time,
        double[] low,
        double[] high
    ) =>
        Steps(time, bin =>
            (
                low[bin].Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min(),
                high[bin].Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max()
            )
        );

    /// <summary>Each bin as a flat step, so that one between two gaps still shows.</summary>
    public static IEnumerable<(double X, double Low, double High)> Steps(
        TimeAxis time,
        Func<Range, (double Low, double High)> span
    )
    {
        foreach (var bin in Of(time))
        {
            var (low, high) = span(bin);
            yield return (Chart.At(time, bin.Start.Value), low, high);
            yield return (Chart.At(time, bin.End.Value), low, high);
        }
    }

    /// <summary>The week with the strongest flux in its unflagged steps: good data and a clear daily wave.</summary>
    public static int[] ClearestWeek(TimeAxis time, double[] flux, Quality[] quality)
    {
        var length = Math.Min(time.Count, time.PerDay < 4 ? 120 : 7 * time.PerDay);
        double Strength(int n) =>
            quality[n] == Quality.Measured && double.IsFinite(flux[n]) ? Math.Sqrt(Math.Abs(flux[n])) : 0;
        var weeks = Enumerable.Range(0, time.Count / length);
        var start = length * weeks.MaxBy(week => Enumerable.Range(week * length, length).Sum(Strength));
        return [.. Enumerable.Range(start, length).Where(n => n % (1 + length / 1000) == 0)];
    }

    public static IEnumerable<(double X, double Y)> DailyCycle(
        TimeAxis time,
        double[] values,
        Func<int, bool> counts
    ) =>
        Enumerable
            .Range(0, time.Count)
            .Where(n => counts(n) && double.IsFinite(values[n]))
            .GroupBy(n => (int)(2 * time.HourOf(n)))
            .OrderBy(slot => slot.Key)
            .Select(slot => (slot.Average(time.HourOf), slot.Average(n => values[n])));

    public static OxyPlot.Axes.LinearAxis Hours() =>
        new()
        {
            Title = "Hour of day",
            Minimum = 0,
            Maximum = 24,
            MajorStep = 3,
        };
}
