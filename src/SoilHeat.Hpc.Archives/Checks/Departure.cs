using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// How far a track, such as the ratio of two daily waves, lies from its normal level in each window. The level follows
/// the seasons as a running median, which passes over short faults. A long fault would drag it along, so abrupt breaks
/// are found first, and the stretches between them are moved to the level that most of the record has.
/// </summary>
/// <param name="Size">In the track's unit; NaN where unknown.</param>
/// <param name="Scatter">The standard deviation that is usual around each window.</param>
internal sealed record Departure(double[] Size, double[] Scatter)
{
    private const int MinDays = 5;
    private const int LevelDays = 21;
    private const int ScatterDays = 31;
    private const double Sigmas = 3;

    /// <param name="track">One value per window, NaN where unknown.</param>
    /// <param name="floor">The smallest departure that matters.</param>
    /// <param name="findsSmallBreaks">
    /// Also compare fortnights, which shows a break that is small beside the scatter.
    /// </param>
    public static Departure Of(double[] track, double floor, bool findsSmallBreaks = false)
    {
        var departure = new Departure(new double[track.Length], new double[track.Length]);
        Array.Fill(departure.Size, double.NaN);
        var (days, daily) = DailyMeans(track);
        if (days.Length < MinDays)
        {
            return departure;
        }

        var offsets = LevelBreaks.Offsets(days, daily, floor, findsSmallBreaks);
        for (var i = 0; i < daily.Length; i++)
        {
            daily[i] -= offsets[i];
        }

        var levels = RunningMedian.Of(daily, LevelDays);
        var misses = new double[days.Length];
        for (var i = 0; i < days.Length; i++)
        {
            var (from, to) = WindowsOf(days[i], track.Length);
            var count = 0;
            for (var w = from; w < to; w++)
            {
                departure.Size[w] = track[w] - levels[i];
                if (!double.IsNaN(track[w]))
                {
                    misses[i] += Math.Abs(departure.Size[w] - offsets[i]);
                    count++;
                }
            }

            misses[i] /= count;
        }

        // The standard deviation of normal errors is about 1.4 times a typical day's mean miss.
        var scatters = RunningMedian.Of(misses, ScatterDays);
        for (var i = 0; i < days.Length; i++)
        {
            var (from, to) = WindowsOf(days[i], track.Length);
            departure.Scatter.AsSpan(from..to).Fill(1.4 * scatters[i]);
        }

        return departure;
    }

    /// <summary>Above 0 where the departure exceeds both the floor and the scatter; from −1 to 2, or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ScoreAt(int window, double floor) =>
        Math.Min(2, Math.Abs(Size[window]) / Math.Max(floor, Sigmas * Scatter[window]) - 1);

    /// <summary>The median over some windows; NaN if none is known.</summary>
    public double During(Stretch windows) => Evidence.Median(windows.Of(Size));

    /// <summary>A fault keeps one size, where the weather changes from day to day.</summary>
    public bool IsSteadyDuring(Stretch windows) =>
        Evidence.MedianDeviation(windows.Of(Size)) < 0.25 * Math.Abs(During(windows));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int From, int To) WindowsOf(int day, int count) =>
        (day * DayWindows.PerDay, Math.Min(count, (day + 1) * DayWindows.PerDay));

    /// <summary>The days that have a known window, and the mean of each one's windows.</summary>
    private static (int[] Days, double[] Means) DailyMeans(double[] track)
    {
        var days = new int[track.Length / DayWindows.PerDay + 1];
        var means = new double[days.Length];
        var known = 0;
        for (var day = 0; day < days.Length; day++)
        {
            var (from, to) = WindowsOf(day, track.Length);
            var sum = 0.0;
            var count = 0;
            for (var w = from; w < to; w++)
            {
                if (!double.IsNaN(track[w]))
                {
                    sum += track[w];
                    count++;
                }
            }

            if (count > 0)
            {
                days[known] = day;
                means[known] = sum / count;
                known++;
            }
        }

        return (days[..known], means[..known]);
    }
}
