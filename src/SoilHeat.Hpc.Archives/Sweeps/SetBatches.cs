using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>Sets as the kernel takes them, with the series that they share.</summary>
internal sealed record SetBatch(DefinedSet[] Sets, SharedSeries Shared, Mixture[] Mixtures);

/// <summary>Cuts sets into batches whose series fit in memory together.</summary>
internal sealed class SetBatches(SweepJob job)
{
    private const long MaxBytes = 96 << 20;
    private const int MaxRows = 256;

    // Enough for a few blends or a ladder, without which a long record would compute them for every set.
    private const int LeastRows = 48;

    // Series that belong to one set gain nothing from a large batch, and each has others behind it.
    private const int MaxOwnRows = 12;

    private HashSet<Series> _lastRows = [];
    private SharedSeries? _lastShared;

    public SeriesStore Store { get; } = new(job.Data.Time, job.OneThread, job.Cancellation);

    /// <summary>Each batch's series are computed as the enumeration reaches it.</summary>
    public IEnumerable<SetBatch> Of(List<DefinedSet> sets)
    {
        var byResponse = sets.GroupBy(set =>
            (FirstResponse(set)?.Response, (set.Flux.Terms[0].Basis as Ladder)?.Rungs)
        );
        DefinedSet[] ordered = [.. byResponse.SelectMany(alike => alike.OrderBy(set => FirstResponse(set)?.Fourier))];
        ResponseBlends.Apply(Array.ConvertAll(ordered, set => set.Flux), job.Options.Engine.Tolerance, job.Data.Time);
        return Cut(ordered).Select(batch => Compute(batch.Sets, batch.Rows));
    }

    // Sets of one response and nearby Fourier numbers share the most, so they go side by side.
    private static ResponseAt? FirstResponse(DefinedSet set) =>
        set.Flux.Terms[0].Basis is Ladder ladder
            ? ladder.Rungs.At(ladder.Bottom)
            : set.Flux.Terms[0].Basis as ResponseAt;

    private List<(DefinedSet[] Sets, HashSet<Series> Rows)> Cut(DefinedSet[] sets)
    {
        var mostRows = Math.Clamp(MaxBytes / sizeof(double) / job.Data.Time.Count, LeastRows, MaxRows);
        var batches = new List<(DefinedSet[], HashSet<Series>)>();
        var rows = new HashSet<Series>();
        var from = 0;
        var ownRows = 0;
        foreach (var (i, set) in sets.Index())
        {
            var added = set.Flux.Rows().Where(row => !rows.Contains(row)).ToHashSet();
            var isFull = rows.Count + added.Count > mostRows || ownRows >= MaxOwnRows;
            if (i > from && added.Count > 0 && isFull)
            {
                batches.Add((sets[from..i], rows));
                rows = [.. set.Flux.Rows()];
                from = i;
                ownRows = 0;
            }

            rows.UnionWith(added);
            ownRows += added.Count(row => !row.IsShared);
        }

        if (from < sets.Length)
        {
            batches.Add((sets[from..], rows));
        }

        return batches;
    }

    private SetBatch Compute(DefinedSet[] sets, HashSet<Series> rows)
    {
        Store.Forget(_lastRows.Except(rows));
        var isUnchanged = rows.SetEquals(_lastRows) && rows.All(row => row.IsShared);
        _lastRows = rows;
        var batch = new FluxBatch(sets.Select(set => set.Flux), Store, job.Options.Threads);

        // A device keeps the series for as long as it is given the same holder.
        if (_lastShared is null || !isUnchanged || !_lastShared.Rows.SequenceEqual(batch.Shared.Rows))
        {
            _lastShared = batch.Shared;
        }

        return new(
            sets,
            _lastShared,
            Array.ConvertAll(sets, set => new Mixture(batch.TermsOf(set.Flux), set.Flags.Ahead))
        );
    }
}
