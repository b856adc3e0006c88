using System.Buffers;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>Writes steps start to start + count − 1 of a batch's draws, one draw after another.</summary>
internal delegate void DrawWriter(int start, int count, double[] outputs);

/// <summary>Draws whose fluxes can be written at any stretch of steps, from any thread.</summary>
internal sealed record DrawBatch(int Count, DrawWriter Write);

/// <summary>The band of one period, a tile of steps at a time.</summary>
/// <param name="job">The period and the threads.</param>
/// <param name="draws">The number of draws.</param>
/// <param name="progress">Told of the draws just finished. Each counts twice.</param>
internal sealed class Bands(SweepJob job, int draws, Action<double> progress)
{
    /// <summary>More draws would not move a quantile by a bin.</summary>
    public const int MaxDraws = 2048;

    // A tile's histogram fits the first-level cache.
    private const int TileSteps = 256;

    private delegate void TileReader(int tile, ReadOnlySpan<double> fluxes);

    private int Steps => job.Data.Time.Count;

    private int Tiles => (Steps + TileSteps - 1) / TileSteps;

    /// <param name="batches">All the draws. Unless they are one batch, they are enumerated twice.</param>
    /// <param name="flags">Those of the draws; the highest stands.</param>
    public FluxBand Of(IEnumerable<DrawBatch> batches, IEnumerable<QualityFlags> flags) =>
        Of(band => WriteQuantiles(batches, band), flags);

    /// <param name="tally">Has a device add all the draws to one pass of a histogram, and report its progress.</param>
    /// <param name="flags">Those of the draws; the highest stands.</param>
    public FluxBand OnDevice(Action<StepHistogram, Action<int>> tally, IEnumerable<QualityFlags> flags)
    {
        var histogram = new StepHistogram(Steps);
        tally(histogram, finished => progress(finished));
        histogram.IsCounting = true;
        tally(histogram, finished => progress(finished));
        return Of(band => new BandHistogram(histogram, draws).WriteTo(band, 0), flags);
    }

    private FluxBand Of(Action<FluxBand> writeQuantiles, IEnumerable<QualityFlags> flags)
    {
        var band = new FluxBand(new double[Steps], new double[Steps], new double[Steps], new Quality[Steps]);
        writeQuantiles(band);
        foreach (var ofSome in flags)
        {
            ofSome.Apply(band.P05);
            ofSome.Apply(band.P95);
            var quality = ofSome.Apply(band.P50);
            for (var n = 0; n < quality.Length; n++)
            {
                band.Quality[n] = (Quality)Math.Max((byte)band.Quality[n], (byte)quality[n]);
            }
        }

        return band;
    }

    private void WriteQuantiles(IEnumerable<DrawBatch> batches, FluxBand band)
    {
        var histograms = new BandHistogram[Tiles];
        foreach (var batch in batches)
        {
            if (batch.Count == draws)
            {
                Read(batch, passes: 2, (tile, fluxes) => WriteAtOnce(tile, fluxes, band));
                return;
            }

            Read(batch, passes: 1, (tile, fluxes) =>
            {
                histograms[tile] ??= new(StepsIn(tile));
                histograms[tile].Widen(fluxes);
            });
        }

        foreach (var batch in batches)
        {
            Read(batch, passes: 1, (tile, fluxes) => histograms[tile].Count(fluxes));
        }

        foreach (var (tile, histogram) in histograms.Index())
        {
            histogram.WriteTo(band, tile * TileSteps);
        }
    }

    private void WriteAtOnce(int tile, ReadOnlySpan<double> fluxes, FluxBand band)
    {
        var histogram = new BandHistogram(StepsIn(tile));
        histogram.Widen(fluxes);
        histogram.Count(fluxes);
        histogram.WriteTo(band, tile * TileSteps);
    }

    private int StepsIn(int tile) => Math.Min(TileSteps, Steps - tile * TileSteps);

    private void Read(DrawBatch batch, int passes, TileReader read)
    {
        void ReadTile(int tile)
        {
            var length = batch.Count * StepsIn(tile);
            var fluxes = ArrayPool<double>.Shared.Rent(length);
            batch.Write(tile * TileSteps, StepsIn(tile), fluxes);
            read(tile, fluxes.AsSpan(0, length));
            ArrayPool<double>.Shared.Return(fluxes);
            progress((double)passes * batch.Count / Tiles);
        }

        Workers.For(Tiles, job.Options.Threads, ReadTile, job.Cancellation);
    }
}
