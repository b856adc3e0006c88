using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>Writes steps start to start + count − 1 of some of a batch's draws, one draw after another.</summary>
internal delegate void DrawWriter(Range draws, int start, int count, double[] outputs);

/// <summary>Draws whose fluxes can be written at any stretch of steps, from any thread.</summary>
internal sealed record DrawBatch(int Count, DrawWriter Write);

/// <summary>
/// Quantiles at every step without keeping every draw's series: one pass finds each step's spread, and a second counts
/// the draws in bins across it. Counts do not depend on the order of the draws.
/// </summary>
internal sealed class BandHistogram
{
    /// <summary>More draws would not move a quantile by a bin.</summary>
    public const int MaxDraws = 2048;

    private const int Bins = 64;

    // A tile of draws by steps stays in the second-level cache, and the bins of a strip of it in the first.
    private const int TileDraws = 32;
    private const int TileSteps = 1024;
    private const int StripSteps = 128;

    private readonly SweepJob _job;
    private readonly double[] _low;
    private readonly double[] _high;
    private readonly ushort[] _counts;

    private BandHistogram(SweepJob job)
    {
        _job = job;
        _low = new double[job.Data.Time.Count];
        _high = new double[_low.Length];
        _counts = new ushort[(long)_low.Length * Bins];
        Array.Fill(_low, double.MaxValue);
        Array.Fill(_high, double.MinValue);
    }

    private delegate void TileReader(double[] fluxes, int draws, int start, int count);

    /// <param name="job">The period and the threads.</param>
    /// <param name="batches">The draws. They are enumerated twice.</param>
    /// <param name="flags">Those of the draws; the highest stands.</param>
    /// <param name="progress">Told of the draws just finished in either pass.</param>
    public static FluxBand Of(
        SweepJob job,
        IEnumerable<DrawBatch> batches,
        IEnumerable<QualityFlags> flags,
        Action<double> progress
    )
    {
        var histogram = new BandHistogram(job);
        histogram.ReadAll(batches, histogram.Widen, progress);
        var draws = histogram.ReadAll(batches, histogram.Count, progress);
        var band = new FluxBand(
            histogram.Quantile(0.05 * draws),
            histogram.Quantile(0.5 * draws),
            histogram.Quantile(0.95 * draws),
            new Quality[job.Data.Time.Count]
        );
        foreach (var ofSome in flags)
        {
            ofSome.Apply(band.P05);
            ofSome.Apply(band.P95);
            foreach (var (n, quality) in ofSome.Apply(band.P50).Index())
            {
                band.Quality[n] = (Quality)Math.Max((byte)band.Quality[n], (byte)quality);
            }
        }

        return band;
    }

    // Gives the number of draws.
    private int ReadAll(IEnumerable<DrawBatch> batches, TileReader read, Action<double> progress)
    {
        var tiles = (_low.Length + TileSteps - 1) / TileSteps;
        var total = 0;
        foreach (var batch in batches)
        {
            void ReadTiles(int tile)
            {
                var start = tile * TileSteps;
                var count = Math.Min(TileSteps, _low.Length - start);
                var fluxes = ArrayPool<double>.Shared.Rent(TileDraws * TileSteps);
                for (var first = 0; first < batch.Count; first += TileDraws)
                {
                    var draws = Math.Min(TileDraws, batch.Count - first);
                    batch.Write(first..(first + draws), start, count, fluxes);
                    read(fluxes, draws, start, count);
                }

                ArrayPool<double>.Shared.Return(fluxes);
                progress((double)batch.Count / tiles);
            }

            Workers.For(tiles, _job.Options.Threads, ReadTiles, _job.Cancellation);
            total += batch.Count;
        }

        return total;
    }

    private void Widen(double[] fluxes, int draws, int start, int count)
    {
        var low = _low.AsSpan(start, count);
        var high = _high.AsSpan(start, count);
        for (var draw = 0; draw < draws; draw++)
        {
            var flux = fluxes.AsSpan(draw * count, count);
            TensorPrimitives.Min(low, flux, low);
            TensorPrimitives.Max(high, flux, high);
        }
    }

    // counts[n·Bins + ⌊Bins·(flux[n] − low[n]) / (high[n] − low[n])⌋] += 1, and the highest draw is in the last bin.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(double[] fluxes, int draws, int start, int count)
    {
        Span<double> binsPerWatt = stackalloc double[StripSteps];
        for (var strip = 0; strip < count; strip += StripSteps)
        {
            var low = _low.AsSpan(start + strip, Math.Min(StripSteps, count - strip));
            var counts = _counts.AsSpan((start + strip) * Bins, low.Length * Bins);
            for (var n = 0; n < low.Length; n++)
            {
                var spread = _high[start + strip + n] - low[n];
                binsPerWatt[n] = spread > 0 ? Bins / spread : 0;
            }

            for (var draw = 0; draw < draws; draw++)
            {
                var flux = fluxes.AsSpan(draw * count + strip, low.Length);
                for (var n = 0; n < low.Length; n++)
                {
                    var bin = (uint)double.ConvertToIntegerNative<int>((flux[n] - low[n]) * binsPerWatt[n]);
                    counts[n * Bins + (int)Math.Min(bin, Bins - 1)]++;
                }
            }
        }
    }

    // The flux that so many draws lie below, with the draws of a bin spread evenly across it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Quantile(double drawsBelow)
    {
        var quantile = new double[_low.Length];
        for (var n = 0; n < quantile.Length; n++)
        {
            var counts = _counts.AsSpan(n * Bins, Bins);
            var bin = 0;
            var passed = 0;
            while (bin < Bins - 1 && passed + counts[bin] < drawsBelow)
            {
                passed += counts[bin];
                bin++;
            }

            var position = bin + (drawsBelow - passed) / Math.Max(1, (int)counts[bin]);
            quantile[n] = _low[n] + (_high[n] - _low[n]) * position / Bins;
        }

        return quantile;
    }
}
