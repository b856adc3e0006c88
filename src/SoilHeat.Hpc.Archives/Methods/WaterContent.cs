using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The water content at one depth, m³/m³: between two sensors, plus an offset, and held from 0 to 1.</summary>
/// <param name="Upper">The sensor above.</param>
/// <param name="Lower">The one below, or the same.</param>
/// <param name="Share">The lower sensor's, from 0 to 1.</param>
/// <param name="Offset">Added to both.</param>
internal sealed record WaterContent(WaterRecord Upper, WaterRecord Lower, double Share, double Offset) : Series
{
    public override bool IsShared => false;

    /// <summary>No step has less, before it is held at 0.</summary>
    public double Driest => double.Lerp(Upper.Driest, Lower.Driest, Share) + Offset;

    /// <summary>No step has more, before it is held at 1.</summary>
    public double Wettest => double.Lerp(Upper.Wettest, Lower.Wettest, Share) + Offset;

    /// <summary>That sensor's own readings, which the sets of many depths have in common.</summary>
    public WaterContent NearestSensor() => Share < 0.5 ? new(Upper, Upper, 0, 0) : new(Lower, Lower, 0, 0);

    public WaterContent Smoothed() => this with { Upper = Upper.Smoothed(), Lower = Lower.Smoothed() };

    public override double[] Compute(SeriesStore store)
    {
        var water = store.NewArray();
        for (var n = 0; n < water.Length; n++)
        {
            water[n] = double.ClampNative(double.Lerp(Upper.Values[n], Lower.Values[n], Share) + Offset, 0, 1);
        }

        return water;
    }
}

/// <summary>One sensor's water contents without gaps, m³/m³, and their range.</summary>
internal sealed class WaterRecord
{
    // Keeps the logarithm of a dry reading finite.
    private const double Floor = 0.01;

    private readonly TimeAxis _time;
    private WaterRecord? _smoothed;

    private WaterRecord(double[] values, TimeAxis time)
    {
        _time = time;
        Values = values;
        Series = Series.Of(values);
        (Driest, Wettest) = VectorMath.Range(values);
    }

    public double[] Values { get; }

    public Series Series { get; }

    public double Driest { get; }

    public double Wettest { get; }

    public static WaterRecord Of(SiteData data, Measurement sensor) =>
        PeriodCache.Once(data, sensor, (period, key) => new WaterRecord(period.Bridged(key).Values, period.Time));

    /// <summary>The steps of the running mean that keeps rain from making the diffusivity jump: six hours.</summary>
    public static int SmoothingSteps(TimeAxis time) => time.PerDay / 4;

    /// <summary>
    /// The running geometric mean. Diffusivity grows about as the logarithm of the water content, so the diffusivity at
    /// this mean is near the mean diffusivity, in any soil.
    /// </summary>
    public WaterRecord Smoothed() => LazyInitializer.EnsureInitialized(ref _smoothed, Smooth);

    private WaterRecord Smooth()
    {
        var logarithms = Array.ConvertAll(Values, water => Math.Log(Math.Max(water, 0) + Floor));
        var means = RunningMean.Centred(logarithms, SmoothingSteps(_time));
        return new(Array.ConvertAll(means, mean => Math.Exp(mean) - Floor), _time);
    }
}
