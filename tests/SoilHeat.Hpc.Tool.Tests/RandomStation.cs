using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>A seeded station with clouds, rain, noise and gaps, in soil from desert to waterlogged.</summary>
internal sealed class RandomStation
{
    public const string Reference = "TRUE_G0";

    private static readonly double[] Depths = [0.02, 0.05, 0.1, 0.25];

    // The driest crosses the jump in Johansen's model, and the wettest the porosity.
    private static readonly (double Driest, double Wettest)[] Climates = [(0.012, 0.1), (0.08, 0.3), (0.3, 0.5)];

    private readonly Random _random;
    private readonly int _steps;
    private readonly Dictionary<string, double[]> _columns = [];

    public RandomStation(int seed, int days = 12, bool hasGaps = true)
    {
        _random = new(seed);
        _steps = 48 * days - _random.Next(20);
        var sunshine = Enumerable.Range(0, days + 1).Select(_ => 0.4 + 0.6 * _random.NextDouble()).ToArray();
        double Wave(int n, double depth, double lead) =>
            double.Lerp(sunshine[n / 48], sunshine[n / 48 + 1], n % 48 / 48.0)
            * ExactWave.Shape(depth, 1800 * (n - 15.5) + lead);

        Add(Reference, n => 90 * Wave(n, 0, 10800), noise: 3);
        Add("G_1_1_1", n => 90 * Wave(n, 0.08, 10800), noise: 0.3);
        Add("G_1_2_1", n => 80 * Wave(n, 0.04, 10800), noise: 0.3);
        Add("NETRAD", n => 100 + 350 * Wave(n, 0, 10800), noise: 5);
        Add("TA", n => 15 + n / 300.0 + 5 * Wave(n, 0, 0), noise: 0.1);
        Add("T_SURFACE", n => 20 + 7 * Wave(n, 0, 0), noise: 0.02);
        var (driest, wettest) = Climates[seed % Climates.Length];
        var rain = _random.Next(_steps / 4, _steps / 2);
        foreach (var (level, depth) in Depths.Index())
        {
            double Wetness(int n) =>
                n < rain ? 0 : (1 - Math.Exp((rain - n) * 0.01 / depth)) * Math.Exp((rain - n) / 150.0);
            Add($"T{level}", n => 20 - 8 * depth + n / 400.0 + 7 * Wave(n, depth, 0), noise: 0.02);
            Add($"W{level}", n => 100 * double.Lerp(driest, wettest, Wetness(n)), noise: 0.05);
        }

        foreach (var values in _columns.Values.Where(_ => hasGaps))
        {
            values.AsSpan(_random.Next(_steps - 40), _random.Next(2) == 0 ? 2 : 30).Fill(double.NaN);
        }
    }

    /// <summary>The sensors, with the checks off so that every value reaches the methods.</summary>
    public static SiteSettings Sensors { get; } =
        new()
        {
            Plates = ["G_1_1_1"],
            PlateDepthMetres = 0.08,
            SoilTemperature = [.. Depths.Select((depth, level) => new Sensor($"T{level}", depth))],
            SoilWater = [.. Depths.Select((depth, level) => new Sensor($"W{level}", depth))],
            WaterUnit = WaterUnit.Percent,
            Stamp = Stamp.Start,
            SkipChecks = ["all"],
        };

    public double[] this[string column] => _columns[column];

    /// <summary>With one period for each of the settings, of equal length.</summary>
    public Station Read(params SiteSettings[] settings)
    {
        var times = Enumerable.Range(0, _steps).Select(n => MadeUp.Time(n)).ToArray();
        StationColumn[] columns = [.. _columns.Select(column => new StationColumn(column.Key, column.Value))];
        var site = new SiteFiles("random", [], IsNamed: true)
        {
            Arrays = new StationArrays("random", times, columns).ToSource(),
        };
        Period[] periods = [.. settings.Select((one, i) => new Period(times[i * _steps / settings.Length], one, []))];
        return new(site, periods, Station.RolesFor(periods, Reference), default);
    }

    private void Add(string column, Func<int, double> value, double noise) =>
        _columns[column] = [
            .. Enumerable.Range(0, _steps).Select(n => value(n) + noise * (2 * _random.NextDouble() - 1)),
        ];
}
