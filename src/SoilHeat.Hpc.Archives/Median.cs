using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives;

/// <summary>The median of the values that are known; NaN if none is.</summary>
internal static class Median
{
    public static double Of(double[] values, Converter<double, double> map) => Of(Array.ConvertAll(values, map));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<double> values)
    {
        const int OnStack = 128;
        var known = values.Length <= OnStack ? stackalloc double[values.Length] : new double[values.Length];
        var count = 0;
        foreach (var value in values)
        {
            known[count] = value;
            count += double.IsNaN(value) ? 0 : 1;
        }

        return count == 0 ? double.NaN : Select(known[..count]);
    }

    /// <summary>Quickselect. The checks take thousands of medians, and sorting for each took twice as long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Select(Span<double> values)
    {
        var wanted = values.Length / 2;
        var isEven = values.Length % 2 == 0;
        var below = double.NegativeInfinity;
        while (true)
        {
            // The pivot is taken out, and the rest is parted. Its equals go to both sides, or many would be slow.
            var pivot = values[values.Length / 2];
            values[values.Length / 2] = values[^1];
            var smaller = 0;
            for (var i = 0; i < values.Length - 1; i++)
            {
                var value = values[i];
                values[i] = values[smaller];
                values[smaller] = value;
                smaller += value == pivot ? i % 2 : Unsafe.BitCast<bool, byte>(value < pivot);
            }

            if (smaller < wanted)
            {
                below = pivot;
                values = values[smaller..^1];
                wanted -= smaller + 1;
            }
            else if (smaller > wanted)
            {
                values = values[..smaller];
            }
            else
            {
                foreach (var value in values[..smaller])
                {
                    below = double.MaxNative(below, value);
                }

                return isEven ? (below + pivot) / 2 : pivot;
            }
        }
    }
}
