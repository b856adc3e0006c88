using System.Runtime.CompilerServices;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>The inner loop of every convolution and recursion. Loads limit it more than multiply-adds do.</summary>
[SkipLocalsInit]
internal static unsafe class BlockLoop<T, TLanes>
    where T : unmanaged
    where TLanes : ILanes<T, double>
{
    /// <summary>
    /// Runs up to a stretch of whole blocks. With no output, only the state of a convolution advances.
    /// </summary>
    /// <remarks>
    /// For block b, with x its input and y its output:
    /// <code>
    /// moments[b]     = InputToMoments·x
    /// history[b + 1] = MomentsToHistory·moments[b]
    /// both           += Feedback·history[b]                                 (in a recursion only)
    /// modes          = Decay·modes + ModeMoments·moments[b − 1]
    /// history[b + 1] += ModeMomentsᵀ·(Amplitudes·modes)
    /// y              = WithinBlock·x + HistoryToOutput·history[b]
    /// </code>
    /// Only the feedback and the modes must go block by block. The other lines are done for all blocks at once.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance(BlockTables tables, double* state, double* input, double* output, int blocks)
    {
        // A row is what one block hands to the next: its moments, then the next one's history. The state holds row 0.
        nint size = tables.Moments;
        var stride = 2 * size;
        var scratch = stackalloc double[8 + (MaxBlocks + 1) * 2 * tables.Moments + tables.Modes];
        var rows = Align(scratch);
        var weighted = rows + (MaxBlocks + 1) * stride;
        var moments = rows + stride;
        Copy(state + tables.Modes, rows, stride);
        BlockProducts<T, TLanes>.MultiplyEach(tables.InputToMoments, size, Block, input, Block, blocks, moments);
        BlockProducts<T, TLanes>.MultiplyEach(
            tables.MomentsToHistory,
            size,
            tables.Rank,
            moments,
            stride,
            blocks,
            moments + size
        );

        var isRecursion = tables.Plan.IsRecursion;
        var last = rows + blocks * stride;
        for (var row = rows; row < last; row += stride)
        {
            if (isRecursion)
            {
                BlockProducts<T, TLanes>.AddProduct(tables.Feedback, stride, tables.Rank, row + size, row + stride);
            }

            AdvanceModes(tables, row, state, weighted, row + stride + size);
        }

        if (output != null)
        {
            BlockProducts<T, TLanes>.Output(tables, input, rows + size, blocks, output);
        }

        Copy(last, state + tables.Modes, stride);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* source, double* target, nint count)
    {
        for (nint i = 0; i < count; i += TLanes.Width)
        {
            TLanes.Store(TLanes.Load(source + i), target + i);
        }
    }

    // Only the fast modes take the moments beyond the smooth ones, and give those rows of the history. The modes are
    // stored with the next block's decay already applied.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AdvanceModes(
        BlockTables tables,
        double* moments,
        double* modes,
        double* weighted,
        double* history
    )
    {
        const int Smooth = BlockBasis.Smooth;
        nint count = tables.Modes;
        nint slow = tables.SlowModes;
        nint rank = tables.DistantRank;
        var row = tables.ModeMoments + Smooth * count;
        for (nint a = Smooth; a < rank; a += 2)
        {
            var next = row + count;
            var even = TLanes.Splat(moments[a]);
            var odd = TLanes.Splat(moments[a + 1]);
            for (var k = slow; k < count; k += TLanes.Width)
            {
                var fed = TLanes.MultiplyAdd(odd, next + k, TLanes.Multiply(even, TLanes.Load(row + k)));
                TLanes.Store(TLanes.Add(fed, TLanes.Load(modes + k)), modes + k);
            }

            row = next + count;
        }

        AdvanceSmooth(tables, moments, modes, weighted, history);
        row = tables.ModeMoments + Smooth * count;
        for (nint a = Smooth; a < rank; a += 2)
        {
            var next = row + count;
            T even = default,
                odd = default;
            for (var k = slow; k < count; k += TLanes.Width)
            {
                var share = TLanes.Load(weighted + k);
                even = TLanes.MultiplyAdd(share, row + k, even);
                odd = TLanes.MultiplyAdd(share, next + k, odd);
            }

            TLanes.AddSums(even, odd, history + a);
            row = next + count;
        }
    }

    // Every mode takes the four smooth moments, and with the same loads gives the history's first four rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AdvanceSmooth(
        BlockTables tables,
        double* moments,
        double* modes,
        double* weighted,
        double* history
    )
    {
        var m0 = TLanes.Splat(moments[0]);
        var m1 = TLanes.Splat(moments[1]);
        var m2 = TLanes.Splat(moments[2]);
        var m3 = TLanes.Splat(moments[3]);
        T h0 = default,
            h1 = default,
            h2 = default,
            h3 = default;
        nint count = tables.Modes;
        var row0 = tables.ModeMoments;
        var row1 = row0 + count;
        var row2 = row1 + count;
        var row3 = row2 + count;
        var decay = tables.Decay;
        var amplitudes = tables.Amplitudes;
        for (nint k = 0; k < count; k += TLanes.Width)
        {
            var f0 = TLanes.Load(row0 + k);
            var f1 = TLanes.Load(row1 + k);
            var f2 = TLanes.Load(row2 + k);
            var f3 = TLanes.Load(row3 + k);
            var fed = TLanes.MultiplyAdd(m1, f1, TLanes.Multiply(m0, f0));
            fed = TLanes.MultiplyAdd(m3, f3, TLanes.MultiplyAdd(m2, f2, fed));
            var mode = TLanes.Add(fed, TLanes.Load(modes + k));
            TLanes.Store(TLanes.Multiply(mode, TLanes.Load(decay + k)), modes + k);

            var share = TLanes.Multiply(mode, TLanes.Load(amplitudes + k));
            TLanes.Store(share, weighted + k);
            h0 = TLanes.MultiplyAdd(share, f0, h0);
            h1 = TLanes.MultiplyAdd(share, f1, h1);
            h2 = TLanes.MultiplyAdd(share, f2, h2);
            h3 = TLanes.MultiplyAdd(share, f3, h3);
        }

        TLanes.AddSums(h0, h1, history);
        TLanes.AddSums(h2, h3, history + 2);
    }
}
