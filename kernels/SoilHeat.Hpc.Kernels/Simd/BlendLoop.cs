using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>A weighted sum of rows, with eight sums in flight to hide the latency of a multiply-add.</summary>
internal static unsafe class BlendLoop<T, TReal, TLanes>
    where T : unmanaged
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
    where TLanes : ILanes<T, TReal>
{
    /// <summary>y[n] = Σ weights[k]·rows[k·stride + n], for a multiple of eight vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(TReal* rows, nint stride, ReadOnlySpan<double> weights, TReal* y, int count)
    {
        nint w = TLanes.Width;
        for (var end = y + count; y < end; y += 8 * w, rows += 8 * w)
        {
            T a = default,
                b = default,
                c = default,
                d = default,
                e = default,
                f = default,
                g = default,
                h = default;
            var row = rows;
            foreach (var weight in weights)
            {
                var value = TLanes.Splat(TReal.CreateTruncating(weight));
                a = TLanes.MultiplyAdd(value, row, a);
                b = TLanes.MultiplyAdd(value, row + w, b);
                c = TLanes.MultiplyAdd(value, row + 2 * w, c);
                d = TLanes.MultiplyAdd(value, row + 3 * w, d);
                e = TLanes.MultiplyAdd(value, row + 4 * w, e);
                f = TLanes.MultiplyAdd(value, row + 5 * w, f);
                g = TLanes.MultiplyAdd(value, row + 6 * w, g);
                h = TLanes.MultiplyAdd(value, row + 7 * w, h);
                row += stride;
            }

            TLanes.Store(a, y);
            TLanes.Store(b, y + w);
            TLanes.Store(c, y + 2 * w);
            TLanes.Store(d, y + 3 * w);
            TLanes.Store(e, y + 4 * w);
            TLanes.Store(f, y + 5 * w);
            TLanes.Store(g, y + 6 * w);
            TLanes.Store(h, y + 7 * w);
        }
    }
}
