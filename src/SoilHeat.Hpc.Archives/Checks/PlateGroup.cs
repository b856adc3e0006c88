using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>The plates at one depth, and what they can be checked against.</summary>
/// <param name="Plates">The replicates, each screened.</param>
/// <param name="Sensors">All of the period's.</param>
/// <param name="Witnesses">The daily waves of net radiation and of the top thermometer.</param>
internal sealed record PlateGroup(SensorSeries[] Plates, PeriodSensors Sensors, Witnesses Witnesses)
{
    private readonly Dictionary<SensorSeries, DailyWave> _waves = [];

    public SitePeriod Period => Sensors.Period;

    /// <summary>
    /// A plate's daily wave, unknown in the windows that hold a step which is frozen, or doubted by now.
    /// </summary>
    public DailyWave WaveOf(SensorSeries plate)
    {
        if (!_waves.TryGetValue(plate, out var wave))
        {
            wave = DailyWave.Of(plate.Values, Witnesses.Windows).Without(Sensors.Frozen);
            _waves[plate] = wave;
        }

        return wave.Without(plate.Doubtful);
    }

    /// <summary>The plain mean of the plates.</summary>
    public Measurement Mean() =>
        ReplicateMean.Of(Array.ConvertAll(Plates, plate => plate.ToMeasurement()), Period.Time, false).Mean;
}
