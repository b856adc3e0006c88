using System.Runtime.CompilerServices;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>The inner loop of every convolution and recursion.</summary>
internal static unsafe class BlockLoop<T, TLanes>
    where T : unmanaged
    where TLanes : ILanes<T, double>
{
    /// <summary>
    /// Runs whole blocks. With no output, only the state of a convolution advances.
    /// </summary>
    /// <remarks>
    /// For each block, with x its input and y its output:
    /// <code>
    /// y       = WithinBlock·x + HistoryToOutput·history
    /// modes   = Decay·modes + MomentsToModes·moments        (the moments of the block before)
    /// moments = BlockToMoments·x                            (y in a recursion)
    /// history = ModesToHistory·modes + MomentsToHistory·moments
    /// </code>
    /// In this order no step starts on what the one before has just stored.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance(BlockTables tables, double* state, double* input, double* output, int blocks)
    {
        double* modes = state;
        double* moments = state + tables.Modes;
        double* history = moments + tables.Moments;
        var recursion = tables.Plan.IsRecursion;
        for (nint at = 0; at < blocks * Block; at += Block)
        {
            if (output != null)
            {
                Products<T, double, TLanes>.Output(
                    tables.WithinBlock,
                    input + at,
                    tables.HistoryToOutput,
                    tables.Rank,
                    history,
                    output + at
                );
            }

            FeedModes(tables, moments, modes);
            for (var a = 0; a < 2 * tables.Moments; a += TLanes.Width)
            {
                TLanes.Store(default, moments + a);
            }

            Products<T, double, TLanes>.Accumulate(
                tables.BlockToMoments,
                tables.Moments,
                tables.Moments,
                Block,
                (recursion ? output : input) + at,
                moments
            );
            if (output != null || at == (blocks - 1) * Block)
            {
                int slow = tables.SlowModes;
                int rows = tables.DistantMoments;
                Products<T, double, TLanes>.Accumulate(
                    tables.ModesToHistory,
                    rows,
                    tables.SmoothMoments,
                    slow,
                    modes,
                    history
                );
                Products<T, double, TLanes>.Accumulate(
                    tables.ModesToHistory + slow * rows,
                    rows,
                    rows,
                    tables.Modes - slow,
                    modes + slow,
                    history
                );
                Products<T, double, TLanes>.Accumulate(
                    tables.MomentsToHistory,
                    tables.Moments,
                    tables.Moments,
                    tables.Rank,
                    moments,
                    history
                );
            }
        }
    }

    /// <summary>output[n] = Σ taps[i]·(input[n + i] − baseline), for whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ApplyTaps(double[] taps, double baseline, double* input, double* output, int blocks)
    {
        var w = TLanes.Width;
        var start = TLanes.Splat(-baseline);
        for (var end = input + blocks * Block; input < end; input += 4 * w, output += 4 * w)
        {
            // Only the half-order integral has a baseline, and its one tap is 1.
            T a = start;
            T b = start;
            T c = start;
            T d = start;
            var from = input;
            foreach (var weight in taps)
            {
                var tap = TLanes.Splat(weight);
                a = TLanes.MultiplyAdd(tap, from, a);
                b = TLanes.MultiplyAdd(tap, from + w, b);
                c = TLanes.MultiplyAdd(tap, from + 2 * w, c);
                d = TLanes.MultiplyAdd(tap, from + 3 * w, d);
                from++;
            }

            TLanes.Store(a, output);
            TLanes.Store(b, output + w);
            TLanes.Store(c, output + 2 * w);
            TLanes.Store(d, output + 3 * w);
        }
    }

    // Every mode decays and takes the smooth moments; only the fast ones take the rest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FeedModes(BlockTables tables, double* moments, double* modes)
    {
        nint count = tables.Modes;
        T m0 = TLanes.Splat(moments[0]);
        T m1 = TLanes.Splat(moments[1]);
        T m2 = TLanes.Splat(moments[2]);
        T m3 = TLanes.Splat(moments[3]);
        double* decay = tables.Decay;
        double* f0 = tables.MomentsToModes;
        double* f1 = f0 + count;
        double* f2 = f1 + count;
        double* f3 = f2 + count;
        for (nint k = 0; k < count; k += TLanes.Width)
        {
            var fed = TLanes.MultiplyAdd(m1, f1 + k, TLanes.Multiply(m0, TLanes.Load(f0 + k)));
            fed = TLanes.MultiplyAdd(m3, f3 + k, TLanes.MultiplyAdd(m2, f2 + k, fed));
            TLanes.Store(TLanes.MultiplyAdd(TLanes.Load(modes + k), decay + k, fed), modes + k);
        }

        var slow = tables.SlowModes;
        Products<T, double, TLanes>.Accumulate(
            f3 + count + slow,
            count,
            tables.Modes - slow,
            tables.DistantRank - BlockBasis.Smooth,
            moments + BlockBasis.Smooth,
            modes + slow
        );
    }
}
