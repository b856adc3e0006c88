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
    /// distant        = what the modes give once they have taken moments[b − 1]
    /// moments[b]    += Feedback·history[b]                                 (in a recursion only)
    /// y              = WithinBlock·x + HistoryToOutput·history[b]
    /// history[b + 1] = distant + MomentsToHistory·moments[b]
    /// </code>
    /// The first line is done for all blocks at once. In this order, none of the others waits for the one just before.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance(BlockTables tables, double* state, double* input, double* output, int blocks)
    {
        // A row is what one block hands to the next: its moments, then the next one's history. The state holds row 0.
        nint size = tables.Moments;
        var stride = 2 * size;
        var scratch = stackalloc double[8 + (2 * MaxBlocks + 3) * tables.Moments + tables.Modes];
        var rows = Align(scratch);
        var distant = rows + (MaxBlocks + 1) * stride;
        var shares = distant + size;
        for (nint i = 0; i < size; i += TLanes.Width)
        {
            TLanes.Store(default, distant + i);
        }

        Copy(state + tables.Modes, rows, stride);
        BlockProducts<T, TLanes>.MultiplyEach(tables.InputToMoments, size, input, blocks, rows + stride);

        var isRecursion = tables.Plan.IsRecursion;
        var last = rows + blocks * stride;
        for (var row = rows; row < last; row += stride, input += Block)
        {
            var history = row + size;
            var moments = row + stride;
            ModeLoop<T, TLanes>.Step(tables, row, state, shares, distant);
            if (isRecursion)
            {
                BlockProducts<T, TLanes>.AddProduct(tables.Feedback, size, tables.Rank, history, moments);
            }

            if (output != null)
            {
                BlockProducts<T, TLanes>.Output(tables, input, history, output);
                output += Block;
            }

            ToHistory(tables, moments, distant, history + stride);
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

    /// <summary>Sets to 0 what would soon decay into subnormal numbers, which are many times slower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void DropTiny(double* state, nint count)
    {
        for (nint i = 0; i < count; i += TLanes.Width)
        {
            var values = TLanes.Load(state + i);
            TLanes.Store(TLanes.WhereAbove(TLanes.Abs(values), TLanes.Splat(1e-150), values), state + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ToHistory(BlockTables tables, double* moments, double* distant, double* history)
    {
        if (!tables.IsDiagonal)
        {
            ThroughFullCoupling(tables, moments, distant, history);
            return;
        }

        var diagonal = tables.MomentsToHistory;
        for (nint i = 0; i < tables.Moments; i += TLanes.Width)
        {
            TLanes.Store(
                TLanes.MultiplyAdd(TLanes.Load(moments + i), diagonal + i, TLanes.Load(distant + i)),
                history + i
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ThroughFullCoupling(BlockTables tables, double* moments, double* distant, double* history)
    {
        Copy(distant, history, tables.Moments);
        BlockProducts<T, TLanes>.AddProduct(tables.MomentsToHistory, tables.Moments, tables.Rank, moments, history);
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
