using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// The daily waves that a plate's should follow. Each is unknown while it is too small, and while the soil is frozen,
/// when a sound plate follows nothing.
/// </summary>
internal sealed class Witnesses
{
    private const double MinRadiationAmplitude = 50;
    private const double MinTemperatureAmplitude = 0.4;

    public Witnesses(PeriodSensors sensors)
    {
        Windows = new(sensors.Period.Time);
        if (sensors[Role.NetRadiation] is [var radiometer, ..])
        {
            RadiationName = radiometer.Name;
            Radiation = DailyWave.Of(radiometer.Values, Windows).Without(sensors.Frozen);
            Radiation.ForgetBelow(MinRadiationAmplitude);
        }

        var buried = sensors[Role.SoilTemperature].Find(sensor => sensor.Depth is not 0);
        if (buried is not null)
        {
            ThermometerName = buried.Name;
            Temperature = DailyWave.OfRate(buried.Values, Windows);
            var least = Math.Log(MinTemperatureAmplitude);
            IsSoilStill = Screening.CountWithin(Temperature.LogAmplitude, least, double.MaxValue) == 0;
            Temperature = Temperature.Without(sensors.Frozen);
            Temperature.ForgetBelow(MinTemperatureAmplitude);
        }
    }

    public DayWindows Windows { get; }

    public DailyWave? Radiation { get; }

    public string RadiationName { get; } = "";

    /// <summary>Of the top thermometer's rate of change.</summary>
    public DailyWave? Temperature { get; }

    public string ThermometerName { get; } = "";

    /// <summary>There is a thermometer, and it never shows a daily wave.</summary>
    public bool IsSoilStill { get; }
}
