using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>
/// A station in uniform soil of 4e-7 m²/s and 2e6 J/m³/K, by finite differences, under the sample station's weather.
/// Its columns can be spoilt before it is processed.
/// </summary>
internal sealed class Plot
{
    public const int Day = 48;

    private const double Cell = 0.01;
    private const double Diffusivity = 4e-7;
    private const double Capacity = 2e6;
    private const int Substeps = 30;

    private static readonly double[] Depths = [0.02, 0.05, 0.1, 0.2];
    private static readonly Dictionary<string, double[]> Weather = Repository.ReadColumns(
        "samples/stations/uniform_moist.csv"
    );

    /// <param name="days">The weather repeats after sixty.</param>
    /// <param name="share">By the day: how much of the flux into bare soil a cover lets through.</param>
    /// <param name="hours">By the day: how long the cover holds it back.</param>
    /// <param name="sunk">By the day: how many centimetres below their stated depths the thermometers lie.</param>
    public Plot(
        int days,
        Func<double, double>? share = null,
        Func<double, double>? hours = null,
        Func<double, int>? sunk = null
    )
    {
        double[] Repeated(string name) =>
            [.. Enumerable.Range(0, days * Day).Select(n => Weather[name][n % Weather[name].Length])];
        var bare = Repeated("TRUE_G0");
        Columns["NETRAD"] = Repeated("NETRAD");
        Columns["G"] = new double[bare.Length];
        var thermometers = Array.ConvertAll(Depths, depth => Columns[$"TS_{100 * depth:0}"] = new double[bare.Length]);
        var soil = Enumerable.Repeat(18.0, 100).ToArray();
        var fluxes = new double[soil.Length + 1];
        for (var n = 0; n < bare.Length; n++)
        {
            var day = (double)n / Day;
            for (var substep = 0; substep < Substeps; substep++)
            {
                fluxes[0] +=
                    ((share?.Invoke(day) ?? 1) * bare[n] - fluxes[0]) / (1 + 2 * Substeps * (hours?.Invoke(day) ?? 0));
                Conduct(soil, fluxes, 1800.0 / Substeps);
                Columns["G"][n] += fluxes[8] / Substeps;
                for (var i = 0; i < Depths.Length; i++)
                {
                    var face = (int)Math.Round(Depths[i] / Cell) + (sunk?.Invoke(day) ?? 0);
                    thermometers[i][n] += (soil[face - 1] + soil[face]) / 2 / Substeps;
                }
            }
        }
    }

    public static SiteSettings Settings { get; } =
        new()
        {
            PlateDepthMetres = 0.08,
            Diffusivity = Diffusivity,
            HeatCapacity = Capacity,
            Stamp = Stamp.Start,
            SoilTemperature = [.. Depths.Select(depth => new Sensor($"TS_{100 * depth:0}", depth))],
        };

    public Dictionary<string, double[]> Columns { get; } = [];

    /// <summary>Replaces a column on some days. The function is given the step and the column as it was.</summary>
    public Plot With(string name, Range days, Func<int, double[], double> reading)
    {
        double[] sound = [.. Columns[name]];
        var (first, count) = days.GetOffsetAndLength(sound.Length / Day);
        for (var n = first * Day; n < (first + count) * Day; n++)
        {
            Columns[name][n] = reading(n, sound);
        }

        return this;
    }

    public Plot Without(params string[] names)
    {
        Array.ForEach(names, name => Columns.Remove(name));
        return this;
    }

    public Station Read(SiteSettings? settings = null)
    {
        settings ??= Settings;
        DateTime[] starts = [.. Enumerable.Range(0, Columns.Values.First().Length).Select(n => MadeUp.Time(n))];
        var arrays = new StationArrays(
            "plot",
            starts,
            [.. Columns.Select(one => new StationColumn(one.Key, one.Value))]
        );
        var present = settings.SoilTemperature.Where(sensor => Columns.ContainsKey(sensor.Column));
        return Station.FromArrays(arrays, settings with { SoilTemperature = [.. present] });
    }

    private static void Conduct(double[] soil, double[] fluxes, double seconds)
    {
        for (var face = 1; face < soil.Length; face++)
        {
            fluxes[face] = Diffusivity * Capacity * (soil[face - 1] - soil[face]) / Cell;
        }

        for (var cell = 0; cell < soil.Length; cell++)
        {
            soil[cell] += (fluxes[cell] - fluxes[cell + 1]) * seconds / (Capacity * Cell);
        }
    }
}
