using SoilHeat.Hpc.Archives.Checks.Pairs;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>The plates at one depth, and what they can be checked against.</summary>
/// <param name="Plates">The replicates, each screened.</param>
/// <param name="Sensors">All of the period's.</param>
internal sealed record PlateGroup(SensorSeries[] Plates, PeriodSensors Sensors)
{
    // Plates. More witnesses of one kind add little, and each pair takes time.
    private const int MostKin = 3;

    public SitePeriod Period => Sensors.Period;

    private SensorSeries[] KinOf(SensorSeries plate) => [.. Plates.Where(other => other != plate).Take(MostKin)];

    public Comparison Compare(SensorSeries plate, Aspect aspect) => new(plate, KinOf(plate), aspect, Sensors);

    /// <summary>The plain mean of the plates.</summary>
    public Measurement Mean() =>
        ReplicateMean.Of(Array.ConvertAll(Plates, plate => plate.ToMeasurement()), Period.Time, false).Mean;
}
