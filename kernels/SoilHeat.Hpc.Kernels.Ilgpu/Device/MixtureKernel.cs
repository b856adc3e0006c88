using System.Numerics;
using ILGPU;
using static SoilHeat.Hpc.Kernels.Ilgpu.DeviceMath;
using static SoilHeat.Hpc.Kernels.Ilgpu.TermCode;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// The shared-series kernel, one set and one tile of time per thread. Neighbouring threads hold neighbouring sets, so a
/// warp reads each series once for all of them.
/// </summary>
internal static class MixtureKernel<TPack, T>
    where TPack : unmanaged, IPack<TPack, T>
    where T : unmanaged, INumber<T>
{
    public static void Run(MixtureLaunch<T> job)
    {
        var thread = Grid.GlobalIndex.X;
        var tile = thread / job.Sets;
        var set = thread - tile * job.Sets;
        var from = tile * job.BlocksPerTile;
        if (from >= job.Blocks)
        {
            return;
        }

        var wholes = job.Wholes.SubView(Start(set, job.WholesPerSet));
        var reals = job.Reals.SubView(Start(set, job.RealsPerSet));
        var series = job.Series.Cast<TPack>();
        var to = IntrinsicMath.Min(job.Blocks, from + job.BlocksPerTile);
        MissSums<TPack, T> sums = default;
        for (var block = from; block < to; block++)
        {
            var rows = series.SubView(job.FirstBlock + block);
            var ranges = job.Ranges.SubView(2 * (job.FirstBlock + block));
            var output = Mix(new(rows, ranges, job.BlocksPerRow), job.Knots, wholes, reals);
            if (job.Result == LaneResult.Series)
            {
                job.Output.Cast<TPack>()[set * job.Blocks + block] = output;
                continue;
            }

            var target = rows.SubView((job.Rows - 4) * job.BlocksPerRow);
            var isScored = TPack.Exceeds(target[3 * job.BlocksPerRow], reals[0]);
            var miss = output - target[0];
            sums = MissSums<TPack, T>.Add(sums, isScored, miss, target[job.BlocksPerRow], target[2 * job.BlocksPerRow]);
        }

        if (job.Result == LaneResult.Sums)
        {
            var parts = job.Output.SubView(tile * SumKernel.SumsPerSet * job.Sets + set);
            parts[0] = TPack.Total(sums.Miss);
            parts[job.Sets] = TPack.Total(sums.Absolute);
            parts[2 * job.Sets] = TPack.Total(sums.Squared);
            parts[3 * job.Sets] = TPack.Total(sums.WithFirst);
            parts[4 * job.Sets] = TPack.Total(sums.WithSecond);
        }
    }

    // y = Σ Scale·Weight·B over the terms, for one block.
    private static TPack Mix(Block block, ArrayView<T> knots, ArrayView<int> wholes, ArrayView<T> reals)
    {
        TPack sum = default;
        var whole = Interleaved;
        var real = Interleaved;
        for (var terms = wholes[0]; terms > 0; terms--)
        {
            var row = wholes[whole];
            var members = wholes[whole + Interleaved];
            var isWeighted = wholes[whole + 2 * Interleaved] == 1;
            whole += WholesPerTerm * Interleaved;
            TPack term = default;
            if (members == 0)
            {
                var rung = Evaluate(block, knots, wholes.SubView(whole), reals.SubView(real));
                term = Climb(block, row, rung) * TPack.All(reals[real + RealsPerCurve * Interleaved]);
                whole += WholesPerCurve * Interleaved;
                real += (RealsPerCurve + 1) * Interleaved;
            }

            for (var member = 0; member < members; member++)
            {
                term = TPack.Fma(TPack.All(reals[real]), block.Rows[row], term);
                row += block.Stride;
                real += Interleaved;
            }

            if (isWeighted)
            {
                term *= Evaluate(block, knots, wholes.SubView(whole), reals.SubView(real)).Values;
                whole += WholesPerCurve * Interleaved;
                real += RealsPerCurve * Interleaved;
            }

            sum += term;
        }

        return sum;
    }

    // With p the position and k the knot below the block's lowest one:
    //   curve = table[k] + Σ(j ≥ k) (table[j + 1] − table[j])·clamp(p − j, 0, 1)
    // Water moves slowly, so the sum has one or two terms as a rule, and no step looks a knot up by itself.
    private static CurveInBlock Evaluate(Block block, ArrayView<T> knots, ArrayView<int> wholes, ArrayView<T> reals)
    {
        var first = wholes[0];
        var second = wholes[Interleaved];
        var a = reals[0];
        var b = reals[Interleaved];
        var origin = reals[2 * Interleaved];
        var low = reals[3 * Interleaved];
        var high = reals[4 * Interleaved];
        var middle = Fma(a, block.Ranges[2 * first], Fma(b, block.Ranges[2 * second], origin));
        var reach = Fma(Abs(a), block.Ranges[2 * first + 1], Abs(b) * block.Ranges[2 * second + 1]);
        var lowest = Min(Max(middle - reach, low), high);
        var highest = Min(Max(middle + reach, low), high);

        var one = Real<T>(1);
        var knot = Truncate(lowest);
        var passed = Real<T>(knot);
        var at = wholes[2 * Interleaved] + knot;
        var below = knots[at];
        var curve = new CurveInBlock(TPack.All(below), below, below);
        var fromSecond = TPack.Fma(TPack.All(b), block.Rows[second], TPack.All(origin - passed));
        var beyond = TPack.Fma(TPack.All(a), block.Rows[first], fromSecond);
        while (passed < highest)
        {
            at++;
            var above = knots[at];
            var share = TPack.Clamp(beyond, Max(lowest - passed, default), Min(highest - passed, one));
            curve = new(
                TPack.Fma(TPack.All(above - below), share, curve.Values),
                Min(curve.Least, above),
                Max(curve.Greatest, above)
            );
            below = above;
            beyond -= TPack.All(one);
            passed += one;
        }

        return curve;
    }

    // From the block's lowest rung r upward: B += clamp(rung − r, 0, 1)·(ladder[r + 1] − B).
    private static TPack Climb(Block block, int ladder, CurveInBlock rung)
    {
        var one = Real<T>(1);
        var lowest = Truncate(rung.Least);
        var row = ladder + lowest * block.Stride;
        var climbed = block.Rows[row];
        for (var passed = Real<T>(lowest); passed < rung.Greatest; passed += one)
        {
            row += block.Stride;
            var share = TPack.Clamp(rung.Values - TPack.All(passed), default, one);
            climbed = TPack.Fma(share, block.Rows[row] - climbed, climbed);
        }

        return climbed;
    }

    /// <summary>One block of the first row and its range. Those of the next row lie a stride further on.</summary>
    private readonly record struct Block(ArrayView<TPack> Rows, ArrayView<T> Ranges, int Stride);

    /// <summary>A curve at each step of a block, and bounds on those values.</summary>
    private readonly record struct CurveInBlock(TPack Values, T Least, T Greatest);
}
