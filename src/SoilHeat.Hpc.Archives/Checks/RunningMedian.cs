using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>The median of a window that slides along a series with no gaps.</summary>
internal static class RunningMedian
{
    /// <summary>Near an end the window keeps its length, and so lies to one side.</summary>
    public static double[] Of(double[] values, int length)
    {
        length = Math.Min(length, values.Length);
        var sorted = new double[length];
        Array.Fill(sorted, double.MaxValue);
        for (var i = 0; i < length; i++)
        {
            Replace(sorted, double.MaxValue, values[i]);
        }

        var medians = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var first = i - length / 2;
            if (first > 0 && first + length <= values.Length)
            {
                Replace(sorted, values[first - 1], values[first + length - 1]);
            }

            medians[i] = (sorted[(length - 1) / 2] + sorted[length / 2]) / 2;
        }

        return medians;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Replace(double[] sorted, double leaving, double entering)
    {
        // Bisection without a branch on the data, which could not be predicted.
        var at = 0;
        for (var left = sorted.Length; left > 1; left -= left / 2)
        {
            at += left / 2 * (sorted[at + left / 2 - 1] < leaving ? 1 : 0);
        }

        for (; at > 0 && sorted[at - 1] > entering; at--)
        {
            sorted[at] = sorted[at - 1];
        }

        for (; at + 1 < sorted.Length && sorted[at + 1] < entering; at++)
        {
            sorted[at] = sorted[at + 1];
        }

        sorted[at] = entering;
    }
}
