using SoilHeat.Hpc.Kernels.Planning;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

public sealed partial class DeviceBackend
{
    void IDevice.Tally(
        SharedSeries shared,
        Mixture[] sets,
        StepHistogram histogram,
        Action<int>? progress,
        CancellationToken cancellation
    ) => Run(new MixtureJob(shared, sets, 0, shared.Length, new BandReader(histogram)), progress, cancellation);

    void IDevice.Tally(
        ColumnPlan plan,
        ColumnSet[] sets,
        StepHistogram histogram,
        Action<int>? progress,
        CancellationToken cancellation
    ) => Run(new ColumnJob(plan, sets, new BandReader(histogram)), progress, cancellation);

    internal override void Score(
        FilterPlan[] plans,
        double[] input,
        ScoreTarget target,
        ScoreSums[] sums,
        Action<int>? progress,
        CancellationToken cancellation
    )
    {
        var blends = SweepGroups.Narrowed(plans, _session.Shape.PlanCost);

        // A plan on its own takes one of the device's threads through the whole record, so the few that a dense sweep
        // leaves over are quicker on the processor.
        var mostAreAlone = 2 * blends.Count(blend => blend.Positions.Length == 1) > plans.Length;
        bool RunsAlone(FilterBlend blend) => blend.Positions.Length == 1 && mostAreAlone && Device.SupportsDoubles;
        var shared = blends.FindAll(blend => !RunsAlone(blend));

        void ScoreShared(int job)
        {
            ScoreBlend(shared[job], plans, input, target, sums, cancellation);
            progress?.Invoke(shared[job].Positions.Length);
        }

        Workers.For(shared.Count, _threads, ScoreShared, cancellation);
        int[] alone = [.. blends.Where(RunsAlone).Select(blend => blend.Positions[0])];
        var found = new ScoreSums[alone.Length];
        ScoreEach(Array.ConvertAll(alone, i => plans[i]), input, target, found, progress, cancellation);
        foreach (var (position, ofPlan) in alone.Zip(found))
        {
            sums[position] = ofPlan;
        }
    }

    internal override void Mix(
        SharedSeries shared,
        Mixture[] sets,
        int start,
        int count,
        double[] outputs,
        CancellationToken cancellation
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, shared.Length - start);
        var reader = new SeriesReader((set, step) => outputs.AsSpan(set * count + step - start));
        Run(new MixtureJob(shared, sets, start, count, reader), null, cancellation);
    }

    internal override void ScoreMixtures(
        SharedSeries shared,
        Mixture[] sets,
        ScoreTarget target,
        ScoreSums[] sums,
        Action<int>? progress,
        CancellationToken cancellation
    )
    {
        Array.Clear(sums);
        Mixture.Check(shared, sets);
        var order = SortedSteps.For(shared, sets, target);
        var steps = order?.Length ?? shared.Length;
        Run(new MixtureJob(shared, sets, 0, steps, new SumReader(sums), target, order), progress, cancellation);
    }

    internal override void RunColumns(
        ColumnPlan plan,
        ColumnSet[] sets,
        double[][] outputs,
        CancellationToken cancellation
    ) => Run(new ColumnJob(plan, sets, new SeriesReader((set, step) => outputs[set].AsSpan(step))), null, cancellation);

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
        Array.Clear(sums);
        Run(new ColumnJob(plan, sets, new SumReader(sums), target, delay), progress, cancellation);
    }

    private static bool MayBeSingle(double tolerance, ScoreTarget? target) =>
        tolerance >= Precision.SingleTolerance && (target is null || Precision.FitsSingle(target));

    // The processor runs the few members and does all that the plans share. The device does what is left for each plan.
    private void ScoreBlend(
        FilterBlend blend,
        FilterPlan[] plans,
        double[] input,
        ScoreTarget target,
        ScoreSums[] sums,
        CancellationToken cancellation
    )
    {
        var tolerance = plans[blend.Positions[0]].Tolerance;
        using var undecided = new UndecidedScores(this, blend, tolerance, cancellation);
        ScoreDecided(blend, input, target, sums, undecided.Add, cancellation);
        undecided.Flush();
        foreach (var (position, absolute) in blend.Positions.Zip(undecided.Absolute))
        {
            sums[position] += new ScoreSums(0, absolute, 0, 0, 0);
        }

        var inFull = new ScoreSums[1];
        foreach (var position in blend.NearlyPerfect(sums))
        {
            SimdOn(1).Score([plans[position]], input, target, inFull, null, cancellation);
            sums[position] = inFull[0];
        }
    }

    private void Run(MixtureJob job, Action<int>? progress, CancellationToken cancellation)
    {
        var shared = job.Shared;
        Mixture.Check(shared, job.Sets);
        if (job.Count == 0)
        {
            progress?.Invoke(job.Sets.Length);
            return;
        }

        var mayBeSingle = MayBeSingle(shared.Tolerance, job.Target);
        var all = Enumerable.Range(0, job.Sets.Length);
        foreach (var alike in all.GroupBy(set => mayBeSingle && Precision.AllowsSingle(shared, job.Sets[set])))
        {
            if (alike.Key)
            {
                OnDevice(() => new MixtureRunner<float>(_session, job).Run([.. alike], progress, cancellation));
            }
            else
            {
                InDoubles(() => new MixtureRunner<double>(_session, job).Run([.. alike], progress, cancellation));
            }
        }
    }

    private void Run(ColumnJob job, Action<int>? progress, CancellationToken cancellation)
    {
        var plan = job.Plan;
        if (plan.Length == 0 || job.Sets.Length == 0)
        {
            progress?.Invoke(job.Sets.Length);
            return;
        }

        var segments = _session.Shape.HasLightThreads
            ? ColumnSegments.Of(plan, job.Sets, cancellation)
            : ColumnSegments.Whole(plan);
        if (MayBeSingle(plan.Tolerance, job.Target) && ColumnPrecision.AllowsSingle(plan, job.Sets, cancellation))
        {
            OnDevice(() => new ColumnRunner<float>(_session, job, segments).Run(progress, cancellation));
        }
        else
        {
            InDoubles(() => new ColumnRunner<double>(_session, job, segments).Run(progress, cancellation));
        }
    }
}
