using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>Turns values that cannot be right into gaps, before they enter a kernel and spoil all that follows.</summary>
internal static class Screening
{
    // Passing clouds make real one-step peaks of several times the usual change.
    private const double SpikeFactor = 12;

    /// <returns>The number removed.</returns>
    public static int RemoveOutside(Span<double> values, double low, double high)
    {
        var removed = 0;
        for (var n = 0; Readings.FirstOutside(values[n..], low, high) is >= 0 and var skip; removed++)
        {
            values[n += skip] = double.NaN;
        }

        return removed;
    }

    /// <summary>
    /// A spike stands out from both neighbours, which agree with each other, by the floor and by many times the usual
    /// change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int RemoveSpikes(Span<double> values, double floor, TimeSpan step)
    {
        if (floor <= 0 || step > TimeSpan.FromHours(3))
        {
            return 0;
        }

        var (mean, largest) = Changes(values);
        var (limit, removed) = (Math.Max(floor, SpikeFactor * mean), 0);
        for (var n = 1; largest > limit && n < values.Length - 1; n++)
        {
            double rise = values[n] - values[n - 1],
                fall = values[n] - values[n + 1];
            if (
                Math.Abs(rise) > limit
                && Math.Abs(fall) > limit
                && Math.Abs(rise - fall) < Math.Min(Math.Abs(rise), Math.Abs(fall)) / 2
            )
            {
                (values[n], removed) = (double.NaN, removed + 1);
            }
        }

        return removed;
    }

    /// <summary>The mean and the largest size of a change from one step to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double Largest) Changes(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default,
            counts = default,
            peaks = default;
        var n = 1;
        for (; n + Vector<double>.Count <= values.Length; n += Vector<double>.Count)
        {
            var change = Vector.Abs(new Vector<double>(values[n..]) - new Vector<double>(values[(n - 1)..]));
            var known = Vector.Equals<double>(change, change);
            (sums, counts, peaks) = (
                sums + (known & change),
                counts + (known & Vector<double>.One),
                Vector.MaxNative(peaks, known & change)
            );
        }

        var (sum, count, largest) = (Vector.Sum(sums), Vector.Sum(counts), 0.0);
        for (var lane = 0; lane < Vector<double>.Count; lane++, n++)
        {
            var change = n < values.Length ? Math.Abs(values[n] - values[n - 1]) : double.NaN;
            (sum, count, largest) =
                change >= 0 ? (sum + change, count + 1, Math.Max(largest, change)) : (sum, count, largest);
            largest = Math.Max(largest, peaks[lane]);
        }

        return (sum / count, largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountWithin(ReadOnlySpan<double> values, double low, double high)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> from = new(low),
            to = new(high);
        var counts = Vector<long>.Zero;
        foreach (var vector in vectors)
        {
            counts -= Vector.GreaterThanOrEqual(vector, from) & Vector.LessThanOrEqual(vector, to);
        }

        var count = (int)Vector.Sum(counts);
        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            count += value >= low && value <= high ? 1 : 0;
        }

        return count;
    }

    public static int CountPresent(ReadOnlySpan<double> values) =>
        CountWithin(values, double.MinValue, double.MaxValue);
}
