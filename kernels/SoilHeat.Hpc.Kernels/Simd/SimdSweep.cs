using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels.Planning;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Scores many plans on one input, keeping only a short tile of any output at a time.</summary>
internal sealed unsafe class SimdSweep(Loops loops, ScoreSeries series, CancellationToken cancellation)
{
    // Twenty or so members' tiles fit the first-level cache together. The odd stride keeps them off each other's sets.
    private const int Tile = 4 * Block;
    private const int Slab = 16 * Tile;
    private const int Stride = Slab + 136;

    // Smaller groups have nearly as many members as plans.
    private const int MinGroup = 24;

    /// <summary>Positions of plans to score together. The groups depend on the plans alone, never on the threads.</summary>
    public static List<int[]> Groups(FilterPlan[] plans)
    {
        var groups = new List<int[]>();
        bool Blends(int i) => plans[i] is { Kind: FilterKind.LookAhead, Delay: <= Skeleton.MaxDelay };
        var all = Enumerable.Range(0, plans.Length).ToArray();
        foreach (
            var family in all.Where(Blends).GroupBy(i => (plans[i].LookAhead, plans[i].Tolerance, plans[i].Horizon))
        )
        {
            var sorted = family.OrderBy(i => plans[i].Fourier).ToArray();
            var pairs = (int)Math.Ceiling(sorted.Length / (2 * Math.Clamp(sorted.Length / 16.0, 64, 256)));
            groups.AddRange(sorted.Chunk(sorted.Length < 2 * MinGroup ? 1 : (sorted.Length - 1) / (2 * pairs) + 1));
        }

        groups.AddRange(all.Where(i => !Blends(i)).Chunk(1));
        return groups;
    }

    public ScoreSums[] Score(FilterPlan[] group)
    {
        if (
            group.Length >= MinGroup
            && new Skeleton(group, series.Input) is var skeleton
            && skeleton.Members.Count < 0.7 * group.Length
        )
        {
            return Blend(group, skeleton);
        }

        return Array.ConvertAll(group, RunAlone);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoreSums RunAlone(FilterPlan plan)
    {
        // Not cached on the plan: a sweep would keep 15 kB for every set.
        var tables = new BlockTables(plan, loops);
        var scratch = stackalloc double[8 + FilterCursor.Stretch + tables.StateLength];
        double* output = Align(scratch),
            state = output + FilterCursor.Stretch;
        var cursor = new FilterCursor(tables);
        var sums = default(ScoreSums);
        fixed (double* input = series.Input)
        {
            for (var at = 0; at < series.Input.Length; at += FilterCursor.Stretch)
            {
                var count = Math.Min(FilterCursor.Stretch, series.Input.Length - at);
                cursor.Run(state, input + at, series.Input.Length - at, output, count, cancellation);
                sums += loops.Score(output, series, plan.Delay, at, count);
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoreSums[] Blend(FilterPlan[] group, Skeleton skeleton)
    {
        // A blend adds up its members' errors, so they run that much tighter.
        var spread = skeleton.Weights.Max(weights => weights.Sum(Math.Abs));
        var cursors = skeleton
            .Members.ConvertAll(i => new FilterCursor(new BlockTables(group[i].Tightened(spread), loops)))
            .ToArray();
        var delays = Array.ConvertAll(group, plan => plan.Delay);
        var sums = new ScoreSums[group.Length];
        fixed (
            double* input = series.Input,
                memory = new double[8 + Tile + cursors.Length * Stride + cursors.Sum(c => c.Tables.StateLength)]
        )
        {
            double* blend = Align(memory),
                outputs = blend + Tile,
                states = outputs + cursors.Length * Stride;
            for (var at = 0; at < series.Input.Length; at += Slab)
            {
                var count = Math.Min(Slab, series.Input.Length - at);
                var state = states;
                for (var m = 0; m < cursors.Length; state += cursors[m++].Tables.StateLength)
                {
                    cursors[m]
                        .Run(state, input + at, series.Input.Length - at, outputs + m * Stride, count, cancellation);
                }

                for (var tile = 0; tile < count; tile += Tile)
                {
                    for (var i = 0; i < group.Length; i++)
                    {
                        loops.Blend(outputs + tile, Stride, skeleton.Weights[i], blend, Tile);
                        sums[i] += loops.Score(blend, series, delays[i], at + tile, Math.Min(Tile, count - tile));
                    }
                }
            }
        }

        return sums;
    }
}
