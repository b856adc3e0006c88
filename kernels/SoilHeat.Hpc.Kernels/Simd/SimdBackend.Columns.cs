using System.Numerics;
using System.Runtime.Intrinsics;

namespace SoilHeat.Hpc.Kernels.Simd;

internal sealed unsafe partial class SimdBackend
{
    internal override void RunColumns(
        ColumnPlan plan,
        ColumnSet[] sets,
        double[][] outputs,
        CancellationToken cancellation
    )
    {
        void Keep(int set, int start, ReadOnlySpan<double> tile) => tile.CopyTo(outputs[set].AsSpan(start));

        ColumnsInLanes(plan, sets, Keep, null, cancellation);
    }

    internal override void ScoreColumns(
        ColumnPlan plan,
        ColumnSet[] sets,
        ScoreTarget target,
        int delay,
        ScoreSums[] sums,
        Action<int>? progress,
        CancellationToken cancellation
    )
    {
        void Score(int set, int start, ReadOnlySpan<double> tile)
        {
            fixed (double* output = tile)
            {
                sums[set] += _loops.Score(output, target, delay, start, tile.Length);
            }
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(plan.Length, target.Target.Length);
        Array.Clear(sums);
        ColumnsInLanes(plan, sets, Score, progress, cancellation);
    }

    private void ColumnsInLanes(
        ColumnPlan plan,
        ColumnSet[] sets,
        TileSink sink,
        Action<int>? progress,
        CancellationToken cancellation
    )
    {
        var width = _loops.Width;

        void RunVector(int index)
        {
            var first = index * width;
            var count = Math.Min(width, sets.Length - first);
            if (width == NativeLanes<double>.Width)
            {
                ColumnLoop<Vector<double>, NativeLanes<double>>.Run(plan, sets, first, count, sink, cancellation);
            }
            else
            {
                ColumnLoop<Vector512<double>, WideLanes<double>>.Run(plan, sets, first, count, sink, cancellation);
            }

            progress?.Invoke(count);
        }

        Workers.For((sets.Length + width - 1) / width, Threads, RunVector, cancellation);
    }
}
