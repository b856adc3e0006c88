using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks.Pairs;

/// <summary>The daily waves of a period's sensors, each worked out once.</summary>
internal sealed class Waves
{
    // W/m², W/m² and K. Below these amplitudes a wave is the weather's, or lost in the rounding of the readings.
    private const double FaintestRadiation = 30;
    public const double FaintestFlux = 1;
    public const double FaintestKelvin = 0.2;

    // °C, as daily means. Ice may lie above a thermometer at the first, and soil at the second holds none to speak of.
    private const double ColdCelsius = 2;
    private const double WarmCelsius = 8;

    private readonly Dictionary<SensorSeries, DailyWave> _waves = [];
    private readonly List<int> _reinstallations;
    private readonly bool[] _isIcy;

    public Waves(PeriodSensors sensors)
    {
        Windows = new(sensors.Period.Time);
        Sun = new("the sun", Windows);
        Sun.PeakHour.AsSpan().Fill(12);
        Thermometers = sensors[Role.SoilTemperature].FindAll(sensor => sensor.Depth is not 0);
        _reinstallations = sensors.Reinstallations;
        _isIcy = new bool[Windows.Count];
        Stretch.Where(sensors.Frozen).ForEach(frozen => Windows.Touching(frozen).Of(_isIcy).Fill(true));
        if (Thermometers.Count == 0)
        {
            return;
        }

        var top = Whole(Thermometers[0]);
        var next = Whole(Thermometers.Take(2).Last());
        IsSoilStill = Screening.CountPresent(top.PeakHour) == 0;
        for (var w = 0; w < _isIcy.Length; w++)
        {
            // Frost above warm soil is thin, or the false reading of a broken thermometer.
            var isWarm = next.Mean[w] > WarmCelsius;
            _isIcy[w] = !isWarm && (_isIcy[w] || top.Mean[w] < ColdCelsius);
        }
    }

    public DayWindows Windows { get; }

    /// <summary>As the clock has it: the same every day, with its peak at noon.</summary>
    public DailyWave Sun { get; }

    /// <summary>The buried ones, from shallow to deep as far as that is known.</summary>
    public List<SensorSeries> Thermometers { get; }

    /// <summary>There is a thermometer, and it never shows a daily wave.</summary>
    public bool IsSoilStill { get; }

    public bool IsIcy(int step) => Windows.Touching(new(step, step + 1)).Of(_isIcy).Contains(true);

    /// <summary>Unknown where the sensor is doubted by now, and near frost, when a sound one follows nothing.</summary>
    public DailyWave Of(SensorSeries sensor)
    {
        var wave = Whole(sensor);
        foreach (var step in sensor.Role == Role.SoilTemperature ? _reinstallations : [])
        {
            var cut = Windows.Touching(new(step, step + 1));
            cut.Of(wave.IsCut).Fill(true);
            wave.Forget(cut);
        }

        Stretch.Where(_isIcy).ForEach(wave.Forget);
        Stretch.Where(sensor.Doubtful).ConvertAll(Windows.Touching).ForEach(wave.Forget);
        return wave;
    }

    private DailyWave Whole(SensorSeries sensor)
    {
        if (!_waves.TryGetValue(sensor, out var wave))
        {
            var ofSoil = sensor.Role == Role.Plate ? FaintestFlux : FaintestKelvin;
            wave = new(sensor.Name, Windows)
            {
                IsBuried = sensor.Role != Role.NetRadiation && sensor.Role != Role.Sunlight,
            };
            _waves[sensor] = wave.Read(sensor.Values, wave.IsBuried ? ofSoil : FaintestRadiation);
        }

        return wave;
    }
}
