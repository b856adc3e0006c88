using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>What the daily wave says of one period's thermometers and plates. Thread-safe.</summary>
internal sealed class SiteProfile
{
    /// <summary>The fewest steps in a day that show its wave.</summary>
    public const int LeastStepsPerDay = 4;

    private readonly Dictionary<ProfileSensor, PlateRecord> _plates = new(ReferenceEqualityComparer.Instance);

    public SiteProfile(SiteData data)
    {
        var sensors = new List<ProfileSensor>();
        foreach (var (i, (depth, series)) in data.Temperatures.Index())
        {
            // The top two count however deep they lie, since they may be all there is.
            if (depth <= ProfileFit.DeepestMetres || i < 2)
            {
                sensors.Add(new(series.Source, depth, TrustedTemperature(series)));
            }
        }

        foreach (var level in data.Plates)
        {
            foreach (var plate in level.Replicates)
            {
                sensors.Add(new(plate.Source, double.NaN, Trusted(plate), IsPlate: true));
                _plates[sensors[^1]] = level;
            }
        }

        var windows = new DailyWindows(Math.Max(LeastStepsPerDay, data.Time.PerDay), FrozenSoil(data));
        UnfrozenDays = windows.OpenCount;
        Waves = new([.. sensors], windows);
    }

    /// <summary>Two-day windows in which the soil does not freeze.</summary>
    public int UnfrozenDays { get; }

    /// <summary>Its plates have no depths; <see cref="Placed"/> adds them.</summary>
    public ProfileWaves Waves { get; }

    /// <summary>The sensors that have a place, with the plates at the depths that these settings state.</summary>
    public PlacedSensor[] Placed(SiteSettings settings)
    {
        PlacedSensor AtStatedDepth(PlacedSensor placed)
        {
            if (!_plates.TryGetValue(placed.Sensor, out var level))
            {
                return placed;
            }

            return placed with
            {
                Sensor = placed.Sensor with { Depth = level.DepthWith(settings) ?? double.NaN },
            };
        }

        return [.. Waves.Placed.Select(AtStatedDepth)];
    }

    private static double[] Trusted(Measurement series) => Screening.Without(series.Measured, series.Doubtful);

    // A thermometer that is doubted throughout is in the wrong unit, which leaves its place in the profile as it is.
    private static double[] TrustedTemperature(Measurement series) =>
        series.Doubtful?.Contains(false) == true ? Trusted(series) : series.Measured;

    // Frost on the surface alone, as on a clear night, leaves the wave in the soil as it is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool[] FrozenSoil(SiteData data)
    {
        var buried = Array.FindAll(data.Temperatures, sensor => sensor.Depth > 0);
        if (buried.Length == 0 || !data.Frozen.AsSpan().Contains(true))
        {
            return data.Frozen;
        }

        var frozen = new bool[data.Time.Count];
        foreach (var sensor in buried)
        {
            var values = sensor.Series.Values;
            for (var n = 0; n < frozen.Length; n++)
            {
                frozen[n] |= values[n] <= 0;
            }
        }

        return frozen;
    }
}
