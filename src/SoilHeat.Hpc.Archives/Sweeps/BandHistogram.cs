using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>
/// Quantiles at every step without keeping every draw's series: one pass finds each step's spread, and a second counts
/// the draws in bins across it. Counts do not depend on the order of the draws.
/// </summary>
internal static class BandHistogram
{
    /// <summary>More draws would not move a quantile by a bin.</summary>
    public const int MaxDraws = 2048;

    private const int Bins = 64;
    private const int Tile = 1024;

    /// <param name="steps">Of each series.</param>
    /// <param name="batches">The draws, a few at a time. It is enumerated twice.</param>
    /// <param name="threads">For the counting.</param>
    /// <param name="cancellation">Stops it.</param>
    public static FluxBand Of(
        int steps,
        IEnumerable<MethodResult[]> batches,
        int threads,
        CancellationToken cancellation
    )
    {
        var low = new double[steps];
        var high = new double[steps];
        Array.Fill(low, double.MaxValue);
        Array.Fill(high, double.MinValue);
        var quality = new Quality[steps];
        var counts = new ushort[(long)steps * Bins];

        void ForEachTile(Action<MethodResult, int, int> visit)
        {
            foreach (var batch in batches)
            {
                Workers.For(
                    (steps + Tile - 1) / Tile,
                    threads,
                    i => Array.ForEach(batch, draw => visit(draw, i * Tile, Math.Min(steps, (i + 1) * Tile))),
                    cancellation
                );
            }
        }

        ForEachTile((draw, from, to) => Widen(draw, from, to, low, high, quality));
        ForEachTile((draw, from, to) => Count(draw.Flux, from, to, low, high, counts));
        double[] Quantile(double share) =>
            [
                .. low.Select(
                    (least, n) => least + (high[n] - least) * Position(counts.AsSpan(n * Bins, Bins), share) / Bins
                ),
            ];
        return new(Quantile(0.05), Quantile(0.5), Quantile(0.95), quality);
    }

    // A missing value makes its step's spread NaN, and with it the quantiles.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(MethodResult draw, int from, int to, double[] low, double[] high, Quality[] quality)
    {
        for (var n = from; n < to; n++)
        {
            low[n] = Math.Min(low[n], draw.Flux[n]);
            high[n] = Math.Max(high[n], draw.Flux[n]);
            quality[n] = (Quality)Math.Max((byte)quality[n], (byte)draw.Quality[n]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Count(double[] flux, int from, int to, double[] low, double[] high, ushort[] counts)
    {
        for (var n = from; n < to; n++)
        {
            var position = high[n] > low[n] ? (flux[n] - low[n]) / (high[n] - low[n]) * Bins : 0;
            counts[n * Bins + Math.Clamp((int)position, 0, Bins - 1)]++;
        }
    }

    private static double Position(ReadOnlySpan<ushort> counts, double share)
    {
        var total = 0;
        foreach (var count in counts)
        {
            total += count;
        }

        var left = share * total;
        var bin = 0;
        for (; bin < Bins - 1 && counts[bin] < left; bin++)
        {
            left -= counts[bin];
        }

        return bin + left / Math.Max(1, (int)counts[bin]);
    }
}
