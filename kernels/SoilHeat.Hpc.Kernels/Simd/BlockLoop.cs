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
    /// history[b + 1] += what the modes give once they have taken moments[b − 1]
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
        var shares = rows + (MaxBlocks + 1) * stride;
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

            ModeLoop<T, TLanes>.Step(tables, row, state, shares, row + stride + size);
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
}
