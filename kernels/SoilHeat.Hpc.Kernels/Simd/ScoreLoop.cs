using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Sums a stretch of output against its target while it is still in the first-level cache.</summary>
internal static unsafe class ScoreLoop<T, TLanes>
    where T : unmanaged
    where TLanes : ILanes<T>
{
    /// <summary>
    /// miss[n] = output[n] − target[n] where the next gap is further than the delay, and 0 elsewhere.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ScoreSums Sum(double* output, ScoreTarget target, int delay, int start, int count)
    {
        fixed (double* wanted = &target.Target[start])
        fixed (double* first = &target.FirstCovariate[start])
        fixed (double* second = &target.SecondCovariate[start])
        fixed (double* untilGap = &target.StepsUntilGap[start])
        {
            T sum = default;
            T absolute = default;
            T squared = default;
            T withFirst = default;
            T withSecond = default;
            var needed = TLanes.Splat(delay);
            nint n = 0;
            for (; n + TLanes.Width <= count; n += TLanes.Width)
            {
                var difference = TLanes.Subtract(TLanes.Load(output + n), TLanes.Load(wanted + n));
                var miss = TLanes.WhereAbove(TLanes.Load(untilGap + n), needed, difference);
                sum = TLanes.Add(sum, miss);
                absolute = TLanes.Add(absolute, TLanes.Abs(miss));
                squared = TLanes.MultiplyAdd(miss, miss, squared);
                withFirst = TLanes.MultiplyAdd(miss, first + n, withFirst);
                withSecond = TLanes.MultiplyAdd(miss, second + n, withSecond);
            }

            var sums = new ScoreSums(
                TLanes.Sum(sum),
                TLanes.Sum(absolute),
                TLanes.Sum(squared),
                TLanes.Sum(withFirst),
                TLanes.Sum(withSecond)
            );
            if (n == count)
            {
                return sums;
            }

            var rest = new Span<double>(output + n, count - (int)n);
            return sums + target.SumStepByStep(rest, delay, start + (int)n);
        }
    }
}
