using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>Vector scans of a series that has NaN for missing. Every column passes through several of them.</summary>
internal static class Screening
{
    /// <summary>Makes a gap of each value outside a range, and returns their number.</summary>
    public static int RemoveOutside(Span<double> values, double low, double high)
    {
        var removed = 0;
        var skip = Readings.FirstOutside(values, low, high);
        while (skip >= 0)
        {
            values = values[skip..];
            values[0] = double.NaN;
            removed++;
            skip = Readings.FirstOutside(values, low, high);
        }

        return removed;
    }

    /// <summary>The values with gaps at the marked steps. It is a copy only if there are marks.</summary>
    public static double[] Without(double[] values, bool[]? marks)
    {
        if (marks is null)
        {
            return values;
        }

        var copy = (double[])values.Clone();
        foreach (var stretch in Stretch.Where(marks))
        {
            stretch.Of(copy).Fill(double.NaN);
        }

        return copy;
    }

    /// <summary>The runs of values outside a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Stretch> Outside(ReadOnlySpan<double> values, double low, double high)
    {
        var stretches = new List<Stretch>();
        var skip = Readings.FirstOutside(values, low, high);
        for (var to = 0; skip >= 0; skip = Readings.FirstOutside(values[to..], low, high))
        {
            var from = to + skip;
            to = from + 1;
            while (to < values.Length && (values[to] < low || values[to] > high))
            {
                to++;
            }

            stretches.Add(new(from, to));
        }

        return stretches;
    }

    /// <summary>The runs of missing values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Stretch> Gaps(ReadOnlySpan<double> values)
    {
        var gaps = new List<Stretch>();
        var n = 0;
        while (n < values.Length)
        {
            while (n + Vector<double>.Count <= values.Length && !HasGap(new Vector<double>(values[n..])))
            {
                n += Vector<double>.Count;
            }

            while (n < values.Length && !double.IsNaN(values[n]))
            {
                n++;
            }

            var from = n;
            while (n < values.Length && double.IsNaN(values[n]))
            {
                n++;
            }

            if (n > from)
            {
                gaps.Add(new(from, n));
            }
        }

        return gaps;
    }

    /// <summary>The mean and the largest of |x[n] − x[n−1]|, over the neighbours that are both present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Mean, double Largest) Changes(ReadOnlySpan<double> values)
    {
        var sums = Vector<double>.Zero;
        var counts = Vector<double>.Zero;
        var peaks = Vector<double>.Zero;
        var n = 1;
        for (; n + Vector<double>.Count <= values.Length; n += Vector<double>.Count)
        {
            var change = Vector.Abs(new Vector<double>(values[n..]) - new Vector<double>(values[(n - 1)..]));
            var isKnown = Vector.Equals<double>(change, change);
            sums += isKnown & change;
            counts += isKnown & Vector<double>.One;
            peaks = Vector.MaxNative(peaks, isKnown & change);
        }

        var sum = Vector.Sum(sums);
        var count = Vector.Sum(counts);
        var largest = 0.0;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, peaks[lane]);
        }

        for (; n < values.Length; n++)
        {
            var change = Math.Abs(values[n] - values[n - 1]);
            if (!double.IsNaN(change))
            {
                sum += change;
                count++;
                largest = Math.Max(largest, change);
            }
        }

        return (sum / count, largest);
    }

    /// <summary>The steps that differ from the one before by more than a size.</summary>
    public static List<int> ChangesOver(ReadOnlySpan<double> values, double size)
    {
        const int Block = 256;
        var steps = new List<int>();
        for (var from = 0; from < values.Length; from += Block)
        {
            var block = values[from..Math.Min(from + Block + 1, values.Length)];
            var hasAny = Changes(block).Largest > size;
            for (var n = 1; hasAny && n < block.Length; n++)
            {
                if (Math.Abs(block[n] - block[n - 1]) > size)
                {
                    steps.Add(from + n);
                }
            }
        }

        return steps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountWithin(ReadOnlySpan<double> values, double low, double high)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var lows = new Vector<double>(low);
        var highs = new Vector<double>(high);
        var counts = Vector<long>.Zero;
        foreach (var vector in vectors)
        {
            // A comparison gives −1 where it holds.
            counts -= Vector.GreaterThanOrEqual(vector, lows) & Vector.LessThanOrEqual(vector, highs);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasGap(Vector<double> values) => !Vector.EqualsAll(values, values);
}
