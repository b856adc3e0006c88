using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels.Planning;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Scores many plans on one input, keeping only a short tile of any output at a time.</summary>
internal sealed unsafe class SimdSweep(Loops loops, double[] input, ScoreTarget target, CancellationToken cancellation)
{
    // Twenty or so members' tiles fit the first-level cache together. The odd stride keeps them off each other's sets.
    private const int Tile = 4 * Block;
    private const int Slab = 16 * Tile;
    private const int Stride = Slab + 136;

    // Smaller groups have nearly as many members as plans.
    private const int MinGroup = 24;

    /// <summary>
    /// Positions of plans to score together. The groups depend on the plans alone, never on the threads.
    /// </summary>
    public static List<int[]> Groups(FilterPlan[] plans)
    {
        var groups = new List<int[]>();
        bool Blends(int i) => plans[i] is { Kind: FilterKind.LookAhead, Delay: <= Skeleton.MaxDelay };
        var all = Enumerable.Range(0, plans.Length).ToArray();
        var families = all.Where(Blends).GroupBy(i => (plans[i].LookAhead, plans[i].Tolerance, plans[i].Horizon));
        foreach (var family in families)
        {
            var sorted = family.OrderBy(i => plans[i].Fourier).ToArray();
            groups.AddRange(sorted.Chunk(GroupSize(sorted.Length)));
        }

        groups.AddRange(all.Where(i => !Blends(i)).Chunk(1));
        return groups;
    }

    public ScoreSums[] Score(FilterPlan[] group)
    {
        if (group.Length >= MinGroup)
        {
            var skeleton = new Skeleton(group, input);
            if (skeleton.Members.Count < 0.7 * group.Length)
            {
                return Blend(group, skeleton);
            }
        }

        return Array.ConvertAll(group, RunAlone);
    }

    // An even number of equal groups, so that two threads finish together.
    private static int GroupSize(int plans)
    {
        if (plans < 2 * MinGroup)
        {
            return 1;
        }

        var largest = Math.Clamp(plans / 16.0, 64, 256);
        var groups = 2 * (int)Math.Ceiling(plans / (2 * largest));
        return (plans - 1) / groups + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoreSums RunAlone(FilterPlan plan)
    {
        // Not cached on the plan: a sweep would keep 15 kB for every set.
        var tables = new BlockTables(plan, loops);
        var scratch = stackalloc double[8 + FilterCursor.Stretch + tables.StateLength];
        double* output = Align(scratch);
        double* state = output + FilterCursor.Stretch;
        var cursor = new FilterCursor(tables);
        var sums = default(ScoreSums);
        fixed (double* samples = input)
        {
            for (var at = 0; at < input.Length; at += FilterCursor.Stretch)
            {
                var count = Math.Min(FilterCursor.Stretch, input.Length - at);
                cursor.Run(state, samples + at, input.Length - at, output, count, cancellation);
                sums += loops.Score(output, target, plan.Delay, at, count);
            }
        }

        return sums;
    }

    // y[plan][n] = Σ Weights[plan][m]·y[member m][n]. The members run a slab at a time, and are blended by tiles.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoreSums[] Blend(FilterPlan[] group, Skeleton skeleton)
    {
        // A blend adds up its members' errors, so they run that much tighter.
        var magnification = skeleton.Weights.Max(weights => weights.Sum(Math.Abs));
        var cursors = skeleton
            .Members.ConvertAll(i => new FilterCursor(new BlockTables(group[i].Tightened(magnification), loops)))
            .ToArray();
        var delays = Array.ConvertAll(group, plan => plan.Delay);
        var sums = new ScoreSums[group.Length];
        fixed (double* samples = input)
        fixed (double* memory = new double[8 + Tile + cursors.Length * Stride + cursors.Sum(c => c.Tables.StateLength)])
        {
            double* blend = Align(memory);
            double* outputs = blend + Tile;
            double* states = outputs + cursors.Length * Stride;
            for (var at = 0; at < input.Length; at += Slab)
            {
                var count = Math.Min(Slab, input.Length - at);
                var state = states;
                for (var m = 0; m < cursors.Length; m++)
                {
                    cursors[m].Run(state, samples + at, input.Length - at, outputs + m * Stride, count, cancellation);
                    state += cursors[m].Tables.StateLength;
                }

                for (var tile = 0; tile < count; tile += Tile)
                {
                    for (var i = 0; i < group.Length; i++)
                    {
                        loops.Blend(outputs + tile, Stride, skeleton.Weights[i], blend, Tile);
                        sums[i] += loops.Score(blend, target, delays[i], at + tile, Math.Min(Tile, count - tile));
                    }
                }
            }
        }

        return sums;
    }
}
