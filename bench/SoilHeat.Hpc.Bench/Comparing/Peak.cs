using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SoilHeat.Hpc.Kernels.Simd;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>The most multiply-adds that one core can do, at the vector width that the kernels use.</summary>
internal static class Peak
{
    private const int Rounds = 5_000_000,
        Chains = 12;

    public static double PerSecond()
    {
        var seconds = Timing.Best(20, () =>
            _ = Vector512.IsHardwareAccelerated
                ? Spin<Vector512<double>, WideLanes<double>>(0.5)
                : Spin<Vector<double>, NativeLanes<double>>(0.5)
        );
        return (double)Rounds * Chains * Loops.Best.Width / seconds[0];
    }

    // Twelve independent chains hide the instruction's latency, and still fit AVX2's sixteen registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Spin<T, TLanes>(double seed)
        where T : unmanaged
        where TLanes : ILanes<T, double>
    {
        T x = TLanes.Splat(seed),
            a = x,
            b = TLanes.Add(a, x),
            c = TLanes.Add(b, x),
            d = TLanes.Add(c, x);
        T e = TLanes.Add(d, x),
            f = TLanes.Add(e, x),
            g = TLanes.Add(f, x),
            h = TLanes.Add(g, x);
        T i = TLanes.Add(h, x),
            j = TLanes.Add(i, x),
            k = TLanes.Add(j, x),
            l = TLanes.Add(k, x);
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c) = (TLanes.MultiplyAdd(x, x, a), TLanes.MultiplyAdd(x, x, b), TLanes.MultiplyAdd(x, x, c));
            (d, e, f) = (TLanes.MultiplyAdd(x, x, d), TLanes.MultiplyAdd(x, x, e), TLanes.MultiplyAdd(x, x, f));
            (g, h, i) = (TLanes.MultiplyAdd(x, x, g), TLanes.MultiplyAdd(x, x, h), TLanes.MultiplyAdd(x, x, i));
            (j, k, l) = (TLanes.MultiplyAdd(x, x, j), TLanes.MultiplyAdd(x, x, k), TLanes.MultiplyAdd(x, x, l));
        }

        // No call may come before this, or the compiler keeps the chains in memory.
        (a, b, c) = (TLanes.MultiplyAdd(a, b, c), TLanes.MultiplyAdd(d, e, f), TLanes.MultiplyAdd(g, h, i));
        return TLanes.Sum(TLanes.Add(TLanes.MultiplyAdd(a, b, c), TLanes.MultiplyAdd(j, k, l)));
    }
}
