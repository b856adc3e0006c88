namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// Cuts mixtures into independent jobs of some sets by some steps. A set's result depends on neither the threads nor
/// the other sets.
/// </summary>
internal sealed class SimdMixtures
{
    private const int Stretch = StagedRows<double>.Stretch;

    // Enough to repay the staging of each stretch, and few enough for their tables to stay in the cache.
    private const int SetsPerJob = 64;
    private const int StepsPerJob = 64 * Stretch;

    private readonly Loops _loops;
    private readonly int _threads;
    private readonly SharedSeries _shared;
    private readonly Mixture[] _sets;
    private readonly CancellationToken _cancellation;

    public SimdMixtures(Loops loops, int threads, SharedSeries shared, Mixture[] sets, CancellationToken cancellation)
    {
        Mixture.Check(shared, sets);
        _loops = loops;
        _threads = threads;
        _shared = shared;
        _sets = sets;
        _cancellation = cancellation;
    }

    public void Write(int start, int count, double[] outputs)
    {
        var groups = Groups(SetsPerJob, mayBeSingle: true);
        var spans = (count + StepsPerJob - 1) / StepsPerJob;

        void WriteJob(int job)
        {
            var (members, single) = groups[job / spans];
            var from = job % spans * StepsPerJob;
            var to = from + Math.Min(StepsPerJob, count - from);
            using var mixer = _loops.Mixer(_shared, null, single);
            for (var at = from; at < to; at += Stretch)
            {
                var steps = Math.Min(Stretch, to - at);
                mixer.MoveTo(start + at, steps);
                foreach (var set in members)
                {
                    mixer.Write(_sets[set], outputs.AsSpan(set * count + at, steps));
                }
            }
        }

        var isLarge = (long)count * _sets.Length >= SimdBackend.ParallelSamples;
        Workers.For(groups.Count * spans, isLarge ? _threads : 1, WriteJob, _cancellation);
    }

    public void Score(ScoreTarget target, ScoreSums[] sums, Action<int>? progress)
    {
        // Some jobs for each thread, so that they finish together.
        var perJob = _threads == 1 ? SetsPerJob : Math.Clamp(_sets.Length / (4 * _threads), 1, SetsPerJob);
        var groups = Groups(perJob, _shared.Tolerance >= Precision.SingleTolerance && Precision.FitsSingle(target));

        void ScoreJob(int job)
        {
            var (members, single) = groups[job];
            var found = new ScoreSums[members.Length];
            using var mixer = _loops.Mixer(_shared, target, single);
            for (var at = 0; at < _shared.Length; at += Stretch)
            {
                _cancellation.ThrowIfCancellationRequested();
                mixer.MoveTo(at, Math.Min(Stretch, _shared.Length - at));
                for (var i = 0; i < members.Length; i++)
                {
                    found[i] += mixer.Score(_sets[members[i]]);
                }
            }

            for (var i = 0; i < members.Length; i++)
            {
                sums[members[i]] = found[i];
            }

            progress?.Invoke(members.Length);
        }

        Workers.For(groups.Count, _threads, ScoreJob, _cancellation);
    }

    // The sets of a group share their precision.
    private List<(int[] Members, bool Single)> Groups(int size, bool mayBeSingle)
    {
        var groups = new List<(int[], bool)>();
        var all = Enumerable.Range(0, _sets.Length);
        foreach (var alike in all.GroupBy(set => mayBeSingle && Precision.AllowsSingle(_shared, _sets[set])))
        {
            foreach (var members in alike.Chunk(size))
            {
                groups.Add((members, alike.Key));
            }
        }

        return groups;
    }
}
