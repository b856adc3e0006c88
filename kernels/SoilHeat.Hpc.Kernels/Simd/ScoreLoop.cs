using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Sums a stretch of output against its target while it is still in the first-level cache.</summary>
internal static unsafe class ScoreLoop<T, TLanes>
    where T : unmanaged
    where TLanes : ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ScoreSums Sum(double* output, ScoreSeries series, int delay, int start, int count)
    {
        fixed (
            double* target = &series.Target[start],
                probeA = &series.ProbeA[start],
                probeB = &series.ProbeB[start],
                room = &series.Room[start]
        )
        {
            T sum = default,
                absolute = default,
                squared = default,
                withA = default,
                withB = default,
                needed = TLanes.Splat(delay);
            nint n = 0;
            for (; n + TLanes.Width <= count; n += TLanes.Width)
            {
                var miss = TLanes.WhereAbove(
                    TLanes.Load(room + n),
                    needed,
                    TLanes.Subtract(TLanes.Load(output + n), TLanes.Load(target + n))
                );
                sum = TLanes.Add(sum, miss);
                absolute = TLanes.Add(absolute, TLanes.Abs(miss));
                squared = TLanes.MultiplyAdd(miss, miss, squared);
                withA = TLanes.MultiplyAdd(miss, probeA + n, withA);
                withB = TLanes.MultiplyAdd(miss, probeB + n, withB);
            }

            var sums = new ScoreSums(
                TLanes.Sum(sum),
                TLanes.Sum(absolute),
                TLanes.Sum(squared),
                TLanes.Sum(withA),
                TLanes.Sum(withB)
            );
            return n == count
                ? sums
                : sums + series.Sum(new Span<double>(output + n, count - (int)n), delay, start + (int)n);
        }
    }
}
