namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Abrupt, lasting changes of level in a daily series.</summary>
internal static class LevelBreaks
{
    private const int ShortSide = 5;
    private const int LongSide = 15;

    // Across a longer gap, the seasons look abrupt too.
    private const int MaxGapDays = 10;

    /// <summary>For each day, how far its stretch was moved from the level that most days have.</summary>
    /// <param name="days">The number of each day, rising.</param>
    /// <param name="values">One for each.</param>
    /// <param name="floor">The smallest break.</param>
    /// <param name="findsSmallBreaks">Also compare fortnights.</param>
    public static double[] Offsets(int[] days, double[] values, double floor, bool findsSmallBreaks)
    {
        var breaks = Find(days, values, ShortSide, floor, sigmas: 4);
        foreach (var small in findsSmallBreaks ? Find(days, values, LongSide, floor, sigmas: 2.2) : [])
        {
            if (!breaks.Exists(other => Math.Abs(other.At - small.At) < LongSide))
            {
                breaks.Add(small);
            }
        }

        var offsets = new double[values.Length];
        if (breaks.Count == 0)
        {
            return offsets;
        }

        breaks = [.. breaks.OrderBy(found => found.At)];
        int[] edges = [0, .. breaks.Select(found => found.At), values.Length];
        Stretch[] stretches = [.. edges.Zip(edges.Skip(1), (from, to) => new Stretch(from, to))];
        var levels = Array.ConvertAll(stretches, stretch => Evidence.Median(stretch.Of(values)));
        int DaysNear(int i) => Stretch.StepsIn(stretches.Where((_, j) => Math.Abs(levels[j] - levels[i]) < floor / 2));
        var normal = Enumerable.Range(0, stretches.Length).MaxBy(DaysNear);
        foreach (var direction in (int[])[-1, 1])
        {
            // A break that fades again, as after a harvest, leaves its stretch near the normal level, and is no fault.
            var offset = 0.0;
            for (var i = normal + direction; i >= 0 && i < stretches.Length; i += direction)
            {
                offset += direction > 0 ? breaks[i - 1].Size : -breaks[i].Size;
                var lasts = Math.Abs(offset) > floor && (levels[i] - levels[normal]) / offset > 0.6;
                offset = lasts ? offset : 0;
                stretches[i].Of(offsets).Fill(offset);
            }
        }

        return offsets;
    }

    /// <summary>
    /// Where the medians of the days on either side differ by far more than those days do among themselves.
    /// </summary>
    private static List<Break> Find(int[] days, double[] values, int side, double floor, double sigmas)
    {
        var breaks = new List<Break>();
        if (values.Length < 2 * side)
        {
            return breaks;
        }

        var medians = RunningMedian.Of(values, side);
        for (var at = side; at + side <= values.Length; at++)
        {
            var before = medians[at - 1 - side / 2];
            var after = medians[at + side / 2];
            var size = after - before;
            if (Math.Abs(size) <= floor || days[at + side - 1] - days[at - side] > 2 * side + MaxGapDays)
            {
                continue;
            }

            var (misfit, scatter) = Misses(values, at, side, before, after);
            if (Math.Abs(size) <= sigmas * scatter)
            {
                continue;
            }

            // Neighbouring days see the same break, and the one that fits best places it.
            var found = new Break(at, size, misfit / Math.Abs(size));
            if (breaks is not [.., var last] || at - last.At >= side || last.Size * size < 0)
            {
                breaks.Add(found);
            }
            else if (found.Misfit < last.Misfit)
            {
                breaks[^1] = found;
            }
        }

        return breaks;
    }

    /// <summary>Σ|miss| of the two levels, and a standard deviation without the two days that mix them.</summary>
    private static (double Misfit, double Scatter) Misses(
        double[] values,
        int at,
        int side,
        double before,
        double after
    )
    {
        var sum = 0.0;
        for (var k = 1; k < side; k++)
        {
            sum += Math.Abs(values[at - 1 - k] - before) + Math.Abs(values[at + k] - after);
        }

        var mixed = Math.Abs(values[at - 1] - before) + Math.Abs(values[at] - after);
        return (sum + mixed, 1.4 * sum / (2 * side - 2));
    }

    private sealed record Break(int At, double Size, double Misfit);
}
