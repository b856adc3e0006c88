using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>Turns values that cannot be right into gaps, before they enter a kernel and spoil all that follows.</summary>
internal static class Screening
{
    // Passing clouds make real one-step peaks of several times the usual change.
    private const double SpikeFactor = 12;

    /// <returns>The number removed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int RemoveOutside(Span<double> values, double low, double high)
    {
        var removed = 0;
        foreach (ref var value in values)
        {
            if (value < low || value > high)
            {
                (value, removed) = (double.NaN, removed + 1);
            }
        }

        return removed;
    }

    /// <summary>A spike stands out from both neighbours, which agree with each other, by the floor and by many times the usual change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int RemoveSpikes(Span<double> values, double floor, TimeSpan step)
    {
        if (floor <= 0 || step > TimeSpan.FromHours(3))
        {
            return 0;
        }

        var (limit, removed) = (Math.Max(floor, SpikeFactor * MeanChange(values)), 0);
        for (var n = 1; n < values.Length - 1; n++)
        {
            double rise = values[n] - values[n - 1], fall = values[n] - values[n + 1];
            if (Math.Abs(rise) > limit && Math.Abs(fall) > limit && Math.Abs(rise - fall) < Math.Min(Math.Abs(rise), Math.Abs(fall)) / 2)
            {
                (values[n], removed) = (double.NaN, removed + 1);
            }
        }

        return removed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MeanChange(ReadOnlySpan<double> values)
    {
        var (sum, count) = (0.0, 0);
        for (var n = 1; n < values.Length; n++)
        {
            if (Math.Abs(values[n] - values[n - 1]) is >= 0 and var change)
            {
                (sum, count) = (sum + change, count + 1);
            }
        }

        return sum / count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountPresent(ReadOnlySpan<double> values)
    {
        var count = 0;
        foreach (var value in values)
        {
            count += double.IsNaN(value) ? 0 : 1;
        }

        return count;
    }
}
