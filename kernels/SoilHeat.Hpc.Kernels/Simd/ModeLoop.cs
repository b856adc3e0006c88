using System.Runtime.CompilerServices;
using static SoilHeat.Hpc.Kernels.Simd.BlockTables;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>One block's step of the modes, with modes across the lanes.</summary>
/// <remarks>
/// With f[a] the moment a of a mode's decay through a block, from <see cref="BlockTables.ModeRows"/>:
/// <code>
/// history[a] = Σ f[a]·amplitude·mode          (over the modes)
/// mode       = decay·mode + Σ f[a]·moments[a]
/// </code>
/// Neither line waits for the other. A slow mode has only the four smooth moments.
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
                Step<Ten>(tables, moments, modes, shares, history);
                StepFurther(tables, moments, modes, shares, history);
                break;
        }
    }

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
            var mode = TLanes.Load(modes);
            var share = TLanes.Multiply(mode, TLanes.Load(rows + AmplitudeRow * TLanes.Width));
            var even = TLanes.Multiply(mode, TLanes.Load(rows + DecayRow * TLanes.Width));
            T odd = default;
            Exchange(Row(rows, 0), m0, share, ref even, ref h0);
            Exchange(Row(rows, 1), m1, share, ref odd, ref h1);
            Exchange(Row(rows, 2), m2, share, ref even, ref h2);
            Exchange(Row(rows, 3), m3, share, ref odd, ref h3);
            TLanes.Store(TLanes.Add(even, odd), modes);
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
            var mode = TLanes.Load(modes);
            var share = TLanes.Multiply(mode, TLanes.Load(rows + AmplitudeRow * TLanes.Width));
            var even = TLanes.Multiply(mode, TLanes.Load(rows + DecayRow * TLanes.Width));
            T odd = default;
            Exchange(Row(rows, 0), m0, share, ref even, ref h0);
            Exchange(Row(rows, 1), m1, share, ref odd, ref h1);
            Exchange(Row(rows, 2), m2, share, ref even, ref h2);
            Exchange(Row(rows, 3), m3, share, ref odd, ref h3);
            Exchange(Row(rows, 4), m4, share, ref even, ref h4);
            Exchange(Row(rows, 5), m5, share, ref odd, ref h5);
            if (TCount.Moments > 6)
            {
                Exchange(Row(rows, 6), m6, share, ref even, ref h6);
                Exchange(Row(rows, 7), m7, share, ref odd, ref h7);
            }

            if (TCount.Moments > 8)
            {
                Exchange(Row(rows, 8), m8, share, ref even, ref h8);
                Exchange(Row(rows, 9), m9, share, ref odd, ref h9);
                TLanes.Store(share, shares);
            }

            TLanes.Store(TLanes.Add(even, odd), modes);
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
    private static void StepFurther(BlockTables tables, double* moments, double* modes, double* shares, double* history)
    {
        var first = tables.RowsOf(tables.SlowModes);
        var fast = modes + tables.SlowModes;
        var count = tables.Modes - tables.SlowModes;
        for (var a = MostInRegisters; a < tables.DistantRank; a += 2)
        {
            T even = default;
            T odd = default;
            var rows = first;
            for (var k = 0; k < count; k += TLanes.Width, rows += tables.FastStride)
            {
                var mode = TLanes.Load(fast + k);
                var share = TLanes.Load(shares + k);
                Exchange(Row(rows, a), TLanes.Splat(moments[a]), share, ref mode, ref even);
                Exchange(Row(rows, a + 1), TLanes.Splat(moments[a + 1]), share, ref mode, ref odd);
                TLanes.Store(mode, fast + k);
            }

            TLanes.StoreSums(even, odd, history + a);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Row(double* rows, int moment) => rows + (FirstMomentRow + moment) * TLanes.Width;

    // One row of f, loaded once for both of its uses.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Exchange(double* row, T moment, T share, ref T mode, ref T history)
    {
        var f = TLanes.Load(row);
        mode = TLanes.MultiplyAdd(f, moment, mode);
        history = TLanes.MultiplyAdd(f, share, history);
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
