using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>A set of a sweep, and what the method makes of it.</summary>
internal sealed record DefinedSet(int Index, LinearFlux Flux, QualityFlags Flags);

/// <summary>Sweeps a linear method: every set is defined as a run would be, and the kernel sums their terms.</summary>
internal sealed class LinearSweep : IPeriodSweep
{
    // Only so many sets are held as terms at once. Neither number depends on the threads, so no result does.
    private const int SetsPerRound = 4096;
    private const int SetsPerJob = 64;

    private readonly LinearMethod _method;
    private readonly SetBatches _batches;
    private readonly Lock _refusing = new();

    public LinearSweep(LinearMethod method, SweepJob job)
    {
        _method = method;
        _batches = new(job);
        Job = job;

        // A few trials show what the method reads. Some may be refused, as an unstable scheme's are.
        int[] sets = [0, job.Design.Count / 2, job.Design.Count - 1];
        var trials = sets.Select(job.Input).Where(input => Define(input) is not null).ToList();
        Trial = trials.MaxBy(input => input.Used.Count) ?? throw new InputException($"{method.Name}: {Refusal}");
    }

    public SweepJob Job { get; }

    public MethodInput Trial { get; }

    public string? Refusal { get; private set; }

    public void Score(Tally[] tallies, Action<double> progress)
    {
        var groups = new List<(ScoredSteps Steps, PlainFilters Filters)>();
        for (var from = 0; from < tallies.Length; from += SetsPerRound)
        {
            foreach (var alike in ByFlags(Define(from, Math.Min(SetsPerRound, tallies.Length - from))))
            {
                var flags = alike[0].Flags;
                var (steps, filters) = groups.Find(group => group.Steps.Flags.IsLike(flags));
                if (steps is null)
                {
                    steps = new(Job.Known, flags);
                    filters = new(Job, steps);
                    groups.Add((steps, filters));
                }

                ScoreMixtures(alike.FindAll(set => !filters.TryAdd(set)), steps, tallies, progress);
            }
        }

        foreach (var (_, filters) in groups)
        {
            filters.Score(_batches.Store, tallies, progress);
        }
    }

    public FluxBand Band(int draws, Action<double> progress)
    {
        var sets = Define(0, draws);
        var furthestAhead = ByFlags(sets).Select(alike => alike.MaxBy(set => set.Flags.Ahead)!.Flags);
        var bands = new Bands(Job, draws, progress);
        var batches = _batches.Of(sets);
        var band = Job.Backend is IDevice device
            ? bands.OnDevice((histogram, told) => TallyAll(batches, device, histogram, told), furthestAhead)
            : bands.Of(batches.Select(DrawsOf), furthestAhead);
        if (sets.Exists(set => set.Flux.LacksFirstStep))
        {
            band.P05[0] = double.NaN;
            band.P50[0] = double.NaN;
            band.P95[0] = double.NaN;
        }

        return band;
    }

    // Sets may read different sensors, as those of different plate depths do.
    private static List<List<DefinedSet>> ByFlags(List<DefinedSet> sets)
    {
        var groups = new List<List<DefinedSet>>();
        foreach (var set in sets)
        {
            if (groups.Find(group => group[0].Flags.IsLike(set.Flags)) is { } alike)
            {
                alike.Add(set);
            }
            else
            {
                groups.Add([set]);
            }
        }

        return groups;
    }

    private DrawBatch DrawsOf(SetBatch batch) =>
        new(batch.Sets.Length, (start, count, outputs) =>
            Job.OneThread.Backend.Mix(batch.Shared, batch.Mixtures, start, count, outputs, Job.Cancellation)
        );

    private void TallyAll(IEnumerable<SetBatch> batches, IDevice device, StepHistogram histogram, Action<int> progress)
    {
        foreach (var batch in batches)
        {
            device.Tally(batch.Shared, batch.Mixtures, histogram, progress, Job.Cancellation);
        }
    }

    private void ScoreMixtures(List<DefinedSet> sets, ScoredSteps steps, Tally[] tallies, Action<double> progress)
    {
        foreach (var batch in _batches.Of(sets))
        {
            var sums = new ScoreSums[batch.Sets.Length];
            Job.Backend.ScoreMixtures(
                batch.Shared,
                batch.Mixtures,
                steps.Target,
                sums,
                finished => progress(finished),
                Job.Cancellation
            );
            foreach (var (set, misses) in batch.Sets.Zip(sums))
            {
                tallies[set.Index] += steps.TallyOf(misses, set.Flags.Ahead);
            }
        }
    }

    // Those of a run of sets that are not refused.
    private List<DefinedSet> Define(int from, int count)
    {
        var sets = new DefinedSet?[count];
        void DefineSome(int job)
        {
            for (var i = job * SetsPerJob; i < Math.Min(count, (job + 1) * SetsPerJob); i++)
            {
                Job.Cancellation.ThrowIfCancellationRequested();
                var input = Job.Input(from + i);
                sets[i] = Define(input) is { } flux ? new(from + i, flux, input.Flags) : null;
            }
        }

        Workers.For((count + SetsPerJob - 1) / SetsPerJob, Job.Options.Threads, DefineSome, Job.Cancellation);
        return [.. sets.OfType<DefinedSet>()];
    }

    private LinearFlux? Define(MethodInput input)
    {
        try
        {
            return _method.Define(input);
        }
        catch (InputException refusal)
        {
            // The first in the alphabet, so that the message does not depend on which thread came first.
            lock (_refusing)
            {
                if (Refusal is null || string.CompareOrdinal(refusal.Message, Refusal) < 0)
                {
                    Refusal = refusal.Message;
                }
            }

            return null;
        }
    }
}
