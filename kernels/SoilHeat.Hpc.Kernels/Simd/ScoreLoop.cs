using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Sums a stretch of output against its target while it is still in the first-level cache.</summary>
internal static unsafe class ScoreLoop<T, TReal, TLanes>
    where T : unmanaged
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
    where TLanes : ILanes<T, TReal>
{
    /// <summary>
    /// miss[n] = output[n] − target[n] where the next gap is further than the delay, and 0 elsewhere. The count is
    /// whole vectors, and in floats so short that the sums lose little.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ScoreSums Sum(
        TReal* output,
        TReal* target,
        TReal* first,
        TReal* second,
        TReal* untilGap,
        int delay,
        nint count
    )
    {
        T sum = default;
        T absolute = default;
        T squared = default;
        T withFirst = default;
        T withSecond = default;
        var needed = TLanes.Splat(TReal.CreateTruncating(delay));
        for (nint n = 0; n < count; n += TLanes.Width)
        {
            var difference = TLanes.Subtract(TLanes.Load(output + n), TLanes.Load(target + n));
            var miss = TLanes.WhereAbove(TLanes.Load(untilGap + n), needed, difference);
            sum = TLanes.Add(sum, miss);
            absolute = TLanes.Add(absolute, TLanes.Abs(miss));
            squared = TLanes.MultiplyAdd(miss, miss, squared);
            withFirst = TLanes.MultiplyAdd(miss, first + n, withFirst);
            withSecond = TLanes.MultiplyAdd(miss, second + n, withSecond);
        }

        return new ScoreSums(Total(sum), Total(absolute), Total(squared), Total(withFirst), Total(withSecond));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(T lanes) => double.CreateTruncating(TLanes.Sum(lanes));
}
