namespace SoilHeat.Hpc.Kernels;

public abstract partial class Backend
{
    /// <summary>
    /// Runs a column for each set, into that set's output of the plan's length. A backend without a kernel of its own
    /// leaves it to the processor.
    /// </summary>
    internal virtual void RunColumns(
        ColumnPlan plan,
        ColumnSet[] sets,
        double[][] outputs,
        CancellationToken cancellation
    ) => Simd.RunColumns(plan, sets, outputs, cancellation);

    /// <summary>
    /// The same, keeping only each set's sums for one delay. Progress is the number of sets just finished.
    /// </summary>
    internal virtual void ScoreColumns(
        ColumnPlan plan,
        ColumnSet[] sets,
        ScoreTarget target,
        int delay,
        ScoreSums[] sums,
        Action<int>? progress,
        CancellationToken cancellation
    ) => Simd.ScoreColumns(plan, sets, target, delay, sums, progress, cancellation);
}
