using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A series with no gaps, since a missing value must not enter a kernel's state, and a flag for each step.</summary>
internal sealed record BridgedSeries(double[] Values, byte[] Flags)
{
    private const int CycleDays = 7;

    /// <summary>
    /// Short gaps become straight lines. Long ones, and those at the ends, take the mean daily cycle and stay flagged as
    /// missing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BridgedSeries Of(Measurement series, TimeAxis time, double maxGapHours)
    {
        var (values, flags) = ((double[])series.Values.Clone(), new byte[series.Values.Length]);
        for (int n = 0, end; n < values.Length; n = end + 1)
        {
            for (end = n; end < values.Length && double.IsNaN(values[end]); )
            {
                end++;
            }

            if (end < values.Length && series.Filled is not null && series.Filled[end])
            {
                flags[end] = StepFlag.Interpolated;
            }

            if (end > n)
            {
                var isShort = n > 0 && end < values.Length && (end - n) * time.Step.TotalHours <= maxGapHours + 1e-9;
                flags.AsSpan(n..end).Fill(isShort ? StepFlag.Interpolated : StepFlag.Missing);
                Bridge(series.Values, values, n, end, isShort ? null : time);
            }
        }

        return flags.AsSpan().ContainsAnyExcept(StepFlag.Missing)
            ? new(values, flags)
            : throw new InputException(
                $"{series.Source} has no value left after screening. Check its unit, and --plate-min and --plate-max."
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Bridge(double[] known, double[] values, int from, int to, TimeAxis? longGap)
    {
        if (longGap is not { PerDay: var day } time)
        {
            for (var n = from; n < to; n++)
            {
                values[n] = double.Lerp(known[from - 1], known[to], (n - from + 1.0) / (to - from + 1));
            }

            return;
        }

        var before = Cycle(known, Math.Max(0, from - CycleDays * day), from, day);
        var after = Cycle(known, to, Math.Min(known.Length, to + CycleDays * day), day) ?? before ?? new double[day];
        before ??= after;

        // What the cycle misses at each edge fades into the gap, so that the kernel meets no jump.
        var (early, late) = (
            from > 0 ? known[from - 1] - before[(from - 1) % day] : 0,
            to < known.Length ? known[to] - after[to % day] : 0
        );
        var fade = time.Step.TotalHours / 6;
        for (var n = from; n < to; n++)
        {
            var share = (n - from + 1.0) / (to - from + 1);
            values[n] = double.Lerp(
                before[n % day] + early * Math.Exp((from - 1 - n) * fade),
                after[n % day] + late * Math.Exp((n - to) * fade),
                share
            );
        }
    }

    // Null if the stretch has no data. A time of day with none takes the stretch's mean.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[]? Cycle(double[] known, int from, int to, int day)
    {
        var (sums, counts, total, count) = (new double[day], new int[day], 0.0, 0);
        for (int n = from, slot = from % day; n < to; n++, slot = slot + 1 == day ? 0 : slot + 1)
        {
            if (!double.IsNaN(known[n]))
            {
                (sums[slot], counts[slot], total, count) = (
                    sums[slot] + known[n],
                    counts[slot] + 1,
                    total + known[n],
                    count + 1
                );
            }
        }

        for (var slot = 0; slot < day; slot++)
        {
            sums[slot] = counts[slot] > 0 ? sums[slot] / counts[slot] : total / count;
        }

        return count > 0 ? sums : null;
    }
}
