using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>The median of a window that slides along a series of finite values.</summary>
internal static class RunningMedian
{
    /// <summary>Near an end the window keeps its length, and so lies to one side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Of(double[] values, int length)
    {
        length = Math.Min(length, values.Length);
        var sorted = EmptyWindow(length);
        var spare = EmptyWindow(length);
        var medians = new double[values.Length];
        var entered = 0;
        for (var i = 0; i < values.Length; i++)
        {
            for (var end = Math.Clamp(i - length / 2 + length, length, values.Length); entered < end; entered++)
            {
                var leaving = entered < length ? double.PositiveInfinity : values[entered - length];
                Replace(sorted, leaving, values[entered], spare);
                (sorted, spare) = (spare, sorted);
            }

            medians[i] = (sorted[1 + (length - 1) / 2] + sorted[1 + length / 2]) / 2;
        }

        return medians;
    }

    /// <summary>The window rises from index 1, between −∞ before it and +∞ in the places that are free.</summary>
    private static double[] EmptyWindow(int length)
    {
        var width = Vector<double>.Count;
        var window = new double[(length + width - 1) / width * width + 2];
        for (var i = 0; i < window.Length; i++)
        {
            window[i] = i == 0 ? double.NegativeInfinity : double.PositiveInfinity;
        }

        return window;
    }

    /// <summary>
    /// With r the window without the leaving value, place i gets the entering value clamped between r[i − 1] and r[i].
    /// There is no branch on the data, which could not be predicted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Replace(double[] sorted, double leaving, double entering, double[] result)
    {
        var old = Vector.Create(leaving);
        for (nuint i = 1; i < (nuint)sorted.Length - 1; i += (nuint)Vector<double>.Count)
        {
            var before = Vector.LoadUnsafe(ref sorted[0], i - 1);
            var here = Vector.LoadUnsafe(ref sorted[0], i);
            var after = Vector.LoadUnsafe(ref sorted[0], i + 1);
            var low = Vector.ConditionalSelect(Vector.LessThan(before, old), before, here);
            var high = Vector.ConditionalSelect(Vector.LessThan(here, old), here, after);
            Vector.MaxNative(low, Vector.MinNative(high, Vector.Create(entering))).StoreUnsafe(ref result[0], i);
        }
    }
}
