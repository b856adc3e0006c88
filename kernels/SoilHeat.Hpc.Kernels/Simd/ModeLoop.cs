using System.Runtime.CompilerServices;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>One block's step of the modes, with modes across the lanes.</summary>
/// <remarks>
/// With f[a] the moment a of a mode's decay through a block, from <see cref="BlockTables.ModeRows"/>:
/// <code>
/// mode       = decay·mode + Σ f[a]·moments[a]
/// history[a] = Σ f[a]·amplitude·mode          (over the modes)
/// </code>
/// A slow mode has only the four smooth moments. Modes are stored with the next block's decay already applied.
/// </remarks>
internal static unsafe class ModeLoop<T, TLanes>
    where T : unmanaged
    where TLanes : ILanes<T, double>
{
    // So many moments, and as many sums of the history, fit the registers. Only the tightest plans have more.
    private const int MostInRegisters = 10;

    private interface ICount
    {
        static abstract int Moments { get; }
    }

    /// <summary>The shares are scratch, with a place for each mode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Step(BlockTables tables, double* moments, double* modes, double* shares, double* history)
    {
        switch (tables.DistantRank)
        {
            case 6:
                Step<Six>(tables, moments, modes, shares, history);
                break;
            case 8:
                Step<Eight>(tables, moments, modes, shares, history);
                break;
            case MostInRegisters:
                Step<Ten>(tables, moments, modes, shares, history);
                break;
            default:
                FurtherToModes(tables, moments, modes);
                Step<Ten>(tables, moments, modes, shares, history);
                FurtherToHistory(tables, shares, history);
                break;
        }
    }

    // Loads limit this loop, so each f[a] is loaded once for both of its uses, as far as registers allow.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Step<TCount>(
        BlockTables tables,
        double* moments,
        double* modes,
        double* shares,
        double* history
    )
        where TCount : ICount
    {
        var rows = tables.ModeRows;
        var fast = modes + tables.SlowModes;
        var end = modes + tables.Modes;
        var m0 = TLanes.Splat(moments[0]);
        var m1 = TLanes.Splat(moments[1]);
        var m2 = TLanes.Splat(moments[2]);
        var m3 = TLanes.Splat(moments[3]);
        T h0 = default,
            h1 = default,
            h2 = default,
            h3 = default;
        for (; modes < fast; modes += TLanes.Width, rows += (FirstMomentRow + BlockBasis.Smooth) * TLanes.Width)
        {
            LoadPair(rows, 0, out var f0, out var f1);
            LoadPair(rows, 2, out var f2, out var f3);
            var even = TLanes.MultiplyAdd(m0, f0, TLanes.Load(modes));
            var odd = TLanes.Multiply(m1, f1);
            AddPair(f2, f3, m2, m3, ref even, ref odd);
            var share = Keep(rows, TLanes.Add(even, odd), modes);
            AddPair(f0, f1, share, share, ref h0, ref h1);
            AddPair(f2, f3, share, share, ref h2, ref h3);
        }

        var m4 = TLanes.Splat(moments[4]);
        var m5 = TLanes.Splat(moments[5]);
        var m6 = TCount.Moments > 6 ? TLanes.Splat(moments[6]) : default;
        var m7 = TCount.Moments > 6 ? TLanes.Splat(moments[7]) : default;
        var m8 = TCount.Moments > 8 ? TLanes.Splat(moments[8]) : default;
        var m9 = TCount.Moments > 8 ? TLanes.Splat(moments[9]) : default;
        T h4 = default,
            h5 = default,
            h6 = default,
            h7 = default,
            h8 = default,
            h9 = default;
        nint stride = tables.FastStride;
        for (; modes < end; modes += TLanes.Width, shares += TLanes.Width, rows += stride)
        {
            LoadPair(rows, 0, out var f0, out var f1);
            LoadPair(rows, 2, out var f2, out var f3);
            LoadPair(rows, 4, out var f4, out var f5);
            T f6 = default;
            T f7 = default;
            var even = TLanes.MultiplyAdd(m0, f0, TLanes.Load(modes));
            var odd = TLanes.Multiply(m1, f1);
            AddPair(f2, f3, m2, m3, ref even, ref odd);
            AddPair(f4, f5, m4, m5, ref even, ref odd);
            if (TCount.Moments > 6)
            {
                LoadPair(rows, 6, out f6, out f7);
                AddPair(f6, f7, m6, m7, ref even, ref odd);
            }

            if (TCount.Moments > 8)
            {
                ToModes(Row(rows, 8), m8, m9, ref even, ref odd);
            }

            var share = Keep(rows, TLanes.Add(even, odd), modes);
            AddPair(f0, f1, share, share, ref h0, ref h1);
            AddPair(f2, f3, share, share, ref h2, ref h3);
            AddPair(f4, f5, share, share, ref h4, ref h5);
            if (TCount.Moments > 6)
            {
                AddPair(f6, f7, share, share, ref h6, ref h7);
            }

            if (TCount.Moments > 8)
            {
                ToHistory(Row(rows, 8), share, ref h8, ref h9);
                TLanes.Store(share, shares);
            }
        }

        TLanes.StoreSums(h0, h1, h2, h3, history);
        if (TCount.Moments > 6)
        {
            TLanes.StoreSums(h4, h5, h6, h7, history + 4);
        }
        else
        {
            TLanes.StoreSums(h4, h5, history + 4);
        }

        if (TCount.Moments > 8)
        {
            TLanes.StoreSums(h8, h9, history + 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FurtherToModes(BlockTables tables, double* moments, double* modes)
    {
        var rows = tables.RowsOf(tables.SlowModes);
        for (var k = tables.SlowModes; k < tables.Modes; k += TLanes.Width, rows += tables.FastStride)
        {
            var even = TLanes.Load(modes + k);
            T odd = default;
            for (var a = MostInRegisters; a < tables.DistantRank; a += 2)
            {
                ToModes(Row(rows, a), TLanes.Splat(moments[a]), TLanes.Splat(moments[a + 1]), ref even, ref odd);
            }

            TLanes.Store(TLanes.Add(even, odd), modes + k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FurtherToHistory(BlockTables tables, double* shares, double* history)
    {
        var first = tables.RowsOf(tables.SlowModes);
        var count = tables.Modes - tables.SlowModes;
        for (var a = MostInRegisters; a < tables.DistantRank; a += 2)
        {
            T even = default,
                odd = default;
            var rows = first;
            for (var k = 0; k < count; k += TLanes.Width, rows += tables.FastStride)
            {
                ToHistory(Row(rows, a), TLanes.Load(shares + k), ref even, ref odd);
            }

            TLanes.StoreSums(even, odd, history + a);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Row(double* rows, int moment) => rows + (FirstMomentRow + moment) * TLanes.Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LoadPair(double* rows, int moment, out T first, out T second)
    {
        first = TLanes.Load(Row(rows, moment));
        second = TLanes.Load(Row(rows, moment + 1));
    }

    // even += f·x, and odd += g·y.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPair(T f, T g, T x, T y, ref T even, ref T odd)
    {
        even = TLanes.MultiplyAdd(f, x, even);
        odd = TLanes.MultiplyAdd(g, y, odd);
    }

    // Two moments into the modes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ToModes(double* row, T first, T second, ref T even, ref T odd)
    {
        even = TLanes.MultiplyAdd(first, row, even);
        odd = TLanes.MultiplyAdd(second, row + TLanes.Width, odd);
    }

    // Stores the modes, and returns their shares of the history.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Keep(double* rows, T mode, double* modes)
    {
        TLanes.Store(TLanes.Multiply(mode, TLanes.Load(rows + DecayRow * TLanes.Width)), modes);
        return TLanes.Multiply(mode, TLanes.Load(rows + AmplitudeRow * TLanes.Width));
    }

    // The modes into two rows of the history.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ToHistory(double* row, T share, ref T first, ref T second)
    {
        first = TLanes.MultiplyAdd(share, row, first);
        second = TLanes.MultiplyAdd(share, row + TLanes.Width, second);
    }

    private readonly struct Six : ICount
    {
        public static int Moments => 6;
    }

    private readonly struct Eight : ICount
    {
        public static int Moments => 8;
    }

    private readonly struct Ten : ICount
    {
        public static int Moments => MostInRegisters;
    }
}
