namespace SoilHeat.Hpc.Kernels.Reference;

internal sealed partial class ReferenceBackend
{
    internal override void RunColumns(
        ColumnPlan plan,
        ColumnSet[] sets,
        double[][] outputs,
        CancellationToken cancellation
    )
    {
        for (var i = 0; i < sets.Length; i++)
        {
            ReferenceColumn.Run(plan, sets[i], outputs[i], cancellation);
        }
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
        var output = new double[plan.Length];
        for (var i = 0; i < sets.Length; i++)
        {
            ReferenceColumn.Run(plan, sets[i], output, cancellation);
            sums[i] = target.SumStepByStep(output, delay);
            progress?.Invoke(1);
        }
    }
}
