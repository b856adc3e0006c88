using System.Collections.Concurrent;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Computes the series of one period, each once. Thread-safe.</summary>
internal sealed class SeriesStore(TimeAxis time, EngineOptions engine, CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<Series, Lazy<double[]>> _kept = new();

    public TimeAxis Time => time;

    public EngineOptions Engine => engine;

    public CancellationToken Cancellation => cancellation;

    public double[] Get(Series series)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!series.IsShared)
        {
            return series.Compute(this);
        }

        return _kept.GetOrAdd(series, _ => new(() => series.Compute(this))).Value;
    }

    /// <summary>Frees a series. It is computed again if it is asked for.</summary>
    public void Forget(Series series) => _kept.TryRemove(series, out _);

    /// <summary>Room for one value per step, all of which the caller must write.</summary>
    public double[] NewArray() => GC.AllocateUninitializedArray<double>(time.Count);
}
