using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>
/// Gathers the sets that are one kernel run on one series and nothing else. The backend scores all of them in one call,
/// and keeps no output.
/// </summary>
internal sealed class PlainFilters(SweepJob job, ScoredSteps steps)
{
    private readonly List<FilterPlan> _plans = [];
    private readonly Dictionary<(FilterKind Kind, long Fourier, double LookAhead), int> _planIndices = [];
    private readonly List<(int Set, int Plan)> _sets = [];
    private Series? _input;

    /// <summary>Takes the set if it is of this kind.</summary>
    public bool TryAdd(DefinedSet set)
    {
        if (
            set.Flux.Terms
            is not [{ Scale: 1, Weight: null, Basis: ResponseAt { Response: Filtering filter } response }]
        )
        {
            return false;
        }

        var isOtherInput = !filter.Input.IsShared || (_input is not null && _input != filter.Input);
        if (isOtherInput || set.Flags.Ahead != set.Flux.Delay)
        {
            return false;
        }

        // Fourier numbers that differ only by rounding are one plan.
        var rounded = (BitConverter.DoubleToInt64Bits(response.Fourier) + 128) >> 8;
        var key = (filter.Kind, rounded, filter.LookAhead);
        if (_planIndices.TryAdd(key, _plans.Count))
        {
            _plans.Add(filter.PlanAt(response.Fourier, job.Options.Engine.Tolerance, job.Data.Time));
        }

        _input = filter.Input;
        _sets.Add((set.Index, _planIndices[key]));
        return true;
    }

    public void Score(SeriesStore store, Tally[] tallies, Action<double> progress)
    {
        if (_input is null)
        {
            return;
        }

        var leadIn = new double[Filtering.LeadIn(store.Time)];
        var target = new ScoreTarget(
            [.. leadIn, .. steps.Target.Target],
            [.. leadIn, .. steps.Target.FirstCovariate],
            [.. leadIn, .. steps.Target.SecondCovariate],
            [.. leadIn, .. steps.Target.StepsUntilGap]
        );
        var warmed = Filtering.Warmed(store.Get(_input), store.Time);
        var sums = new ScoreSums[_plans.Count];
        var setsPerPlan = (double)_sets.Count / _plans.Count;
        job.Backend.Score(
            [.. _plans],
            warmed,
            target,
            sums,
            finished => progress(finished * setsPerPlan),
            job.Cancellation
        );
        foreach (var (set, plan) in _sets)
        {
            tallies[set] += steps.TallyOf(sums[plan], _plans[plan].Delay);
        }
    }
}
