using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels.Planning;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Scores many plans on one input, keeping only a short stretch of any output at a time.</summary>
internal sealed unsafe class SimdSweep(
    Loops loops,
    FilterPlan[] plans,
    double[] input,
    ScoreTarget target,
    ScoreSums[] sums,
    CancellationToken cancellation
)
{
    // Twenty or so members' tiles fit the first-level cache together.
    private const int Tile = 4 * Block;

    public void Run(int threads, Action<int>? progress)
    {
        var groups = new SweepGroups(plans);

        void RunJob(int job)
        {
            if (job < groups.Blends.Length)
            {
                var blend = groups.Blends[job];
                using var outputs = new MemberOutputs(blend.Members, loops, input);
                loops.ScoreBlend(blend, outputs, target, sums, leftOver: null, cancellation);
                progress?.Invoke(blend.Positions.Length);
            }
            else
            {
                var group = groups.Others[job - groups.Blends.Length];
                Score(group);
                progress?.Invoke(group.Length);
            }
        }

        Workers.For(groups.Blends.Length + groups.Others.Count, threads, RunJob, cancellation);
    }

    private void Score(int[] group)
    {
        if (group.Length >= SweepGroups.MinSkeleton)
        {
            var skeleton = new Skeleton(Array.ConvertAll(group, i => plans[i]), input);
            if (skeleton.Members.Count < 0.7 * group.Length)
            {
                ScoreSkeleton(group, skeleton);
                return;
            }
        }

        foreach (var position in group)
        {
            sums[position] = ScoreAlone(plans[position]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoreSums ScoreAlone(FilterPlan plan)
    {
        const int Stretch = FilterCursor.Stretch;

        // Not cached on the plan: a sweep would keep 20 kB for every set.
        var tables = new BlockTables(plan, loops);
        var scratch = stackalloc double[8 + Stretch + tables.StateLength];
        var output = Align(scratch);
        var state = output + Stretch;
        var cursor = new FilterCursor(tables);
        var delay = plan.Delay;
        var found = default(ScoreSums);
        fixed (double* samples = input)
        {
            for (var at = 0; at < input.Length; at += Stretch)
            {
                var count = Math.Min(Stretch, input.Length - at);
                cursor.Run(state, samples + at, input.Length - at, output, count, cancellation);
                found += loops.Score(output, target, delay, at, count);
            }
        }

        return found;
    }

    // y[plan][n] = Σ Weights[plan][m]·y[member m][n]. The members run a slab at a time, and are blended by tiles.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreSkeleton(int[] group, Skeleton skeleton)
    {
        // A blend adds up its members' errors, so they run that much tighter.
        var magnification = skeleton.Weights.Max(weights => weights.Sum(Math.Abs));
        var members = skeleton.Members.Select(i => plans[group[i]].Tightened(magnification));
        using var outputs = new MemberOutputs(members, loops, input);
        var delays = Array.ConvertAll(group, i => plans[i].Delay);
        var found = new ScoreSums[group.Length];
        var scratch = stackalloc double[8 + Tile];
        var blend = Align(scratch);
        for (var at = 0; at < input.Length; at += MemberOutputs.Slab)
        {
            var count = outputs.Run(at, cancellation);
            for (var tile = 0; tile < count; tile += Tile)
            {
                for (var i = 0; i < group.Length; i++)
                {
                    loops.Blend(outputs.First + tile, MemberOutputs.Stride, skeleton.Weights[i], blend, Tile);
                    found[i] += loops.Score(blend, target, delays[i], at + tile, Math.Min(Tile, count - tile));
                }
            }
        }

        for (var i = 0; i < group.Length; i++)
        {
            sums[group[i]] = found[i];
        }
    }
}
