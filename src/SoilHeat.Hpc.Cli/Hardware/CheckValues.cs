using nietras.SeparatedValues;
using SoilHeat.Hpc.Kernels;
using Table = System.Collections.Generic.Dictionary<string, double[]>;

namespace SoilHeat.Hpc.Cli.Hardware;

/// <summary>The tables of 50-digit results that ship inside the tool.</summary>
internal static class CheckValues
{
    /// <summary>A kernel's largest error on its table, as a share of the signal's scale; null without one.</summary>
    public static double? Error(string kernel, Backend backend)
    {
        var options = new EngineOptions { Backend = backend };
        var errors = kernel switch
        {
            TestKernel.Duhamel => Soils("duhamel").Select(table => Flux(table, options)),
            TestKernel.Temperature => Soils("duhamel").Select(table => Temperature(table, options)),
            TestKernel.Recursion => Recursion("recursion_look_ahead", 0, null, options),
            TestKernel.AbovePlate => Recursion("recursion_look_ahead", 0.05, null, options),
            TestKernel.Trapezoid => Recursion("recursion_trapezoid", 0, RecursionScheme.Trapezoid, options),
            TestKernel.Sinusoid => Waves().Select(table => WaveFlux(table, options)),
            TestKernel.SinusoidTemperature => Waves().Select(table => WaveTemperature(table, options)),
            _ => [],
        };
        var found = errors.ToArray();
        return found.Length > 0 ? found.Aggregate(Math.Max) : null;
    }

    private static double Error(double[] expected, double[] actual) => TestKernel.Error(expected, actual, 0);

    private static double Flux(Table t, EngineOptions options) =>
        Error(
            t["flux_w_m2"],
            Conduction.FluxAtDepth(t["surface_flux_w_m2"], Depth(t), Kappa(t), Step(t), options: options)
        );

    private static double Temperature(Table t, EngineOptions options)
    {
        var plan = ConductionPlan.TemperatureRise(
            Depth(t),
            Kappa(t),
            t["conductivity_w_m_k"][0],
            Step(t),
            options: options
        );
        return Error(t["temperature_rise_k"], plan.Run(t["surface_flux_w_m2"]));
    }

    private static double WaveFlux(Table t, EngineOptions options)
    {
        var plan = SinusoidPlan.FluxAtDepth(WaveOf(t), Depth(t), Kappa(t), options);
        return TestKernel.Error(t["flux_w_m2"], plan.Run(t["time_s"]), WaveOf(t).Amplitude);
    }

    private static double WaveTemperature(Table t, EngineOptions options)
    {
        var wave = WaveOf(t);
        var conductivity = t["conductivity_w_m_k"][0];
        var plan = SinusoidPlan.TemperatureRise(wave, Depth(t), Kappa(t), conductivity, options);
        var scale = wave.Amplitude / conductivity * Math.Sqrt(Kappa(t) / wave.AngularFrequency);
        return TestKernel.Error(t["temperature_rise_k"], plan.Run(t["time_s"]), scale);
    }

    private static double Depth(Table table) => table["depth_m"][0];

    private static double Kappa(Table table) => table["diffusivity_m2_s"][0];

    private static TimeSpan Step(Table table) => TimeSpan.FromSeconds(table["step_s"][0]);

    private static Wave WaveOf(Table table) => new(table["amplitude_w_m2"][0], table["phase_rad"][0]);

    private static IEnumerable<double> Recursion(
        string name,
        double target,
        RecursionScheme? scheme,
        EngineOptions options
    )
    {
        // The plate's record comes from the forward table, since the look-ahead's own stops short of its end.
        var forward = Soils("duhamel");
        foreach (var t in Soils(name))
        {
            var plate = forward.Single(soil => Kappa(soil) == Kappa(t))["flux_w_m2"];
            var flux = Conduction.FluxAbovePlate(plate, Depth(t) + target, target, Kappa(t), Step(t), scheme, options);
            yield return Error(t["surface_flux_w_m2"], flux);
        }
    }

    private static List<Table> Soils(string name) => Read(name, "diffusivity_m2_s");

    private static List<Table> Waves() => Read("sinusoid", "diffusivity_m2_s", "depth_m", "phase_rad");

    private static List<Table> Read(string name, params string[] groupBy)
    {
        using var reader = Sep.New(',')
            .Reader()
            .From(typeof(CheckValues).Assembly.GetManifestResourceStream($"{name}.csv")!);
        var rows = reader
            .Enumerate(row => (Key: row[groupBy].JoinToString(","), Values: row[..].ParseToArray<double>()))
            .ToList();
        var tables = new List<Table>();
        foreach (var group in rows.GroupBy(row => row.Key))
        {
            var table = new Table();
            foreach (var (index, column) in reader.Header.ColNames.Index())
            {
                table[column] = [.. group.Select(row => row.Values[index])];
            }

            tables.Add(table);
        }

        return tables;
    }
}
