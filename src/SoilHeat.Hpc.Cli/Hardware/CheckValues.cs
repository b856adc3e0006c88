using nietras.SeparatedValues;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Cli.Hardware;

/// <summary>The tables of 50-digit results that ship inside the tool.</summary>
internal static class CheckValues
{
    /// <summary>A kernel's largest error on its table, as a share of the signal's scale; null if it has no table.</summary>
    public static double? Error(string kernel, Backend backend)
    {
        var options = new EngineOptions { Backend = backend };
        IEnumerable<double> errors = kernel switch
        {
            TestKernel.Duhamel => Soils("duhamel").Select(t => Error(t["flux_w_m2"], Conduction.FluxAtDepth(t["surface_flux_w_m2"], Depth(t), Kappa(t), Step(t), options: options))),
            TestKernel.Temperature => Soils("duhamel").Select(t => Error(
                t["temperature_rise_k"], Conduction.TemperatureRise(t["surface_flux_w_m2"], Depth(t), Kappa(t), t["conductivity_w_m_k"][0], Step(t), options: options))),
            TestKernel.Recursion => Recursion("recursion_look_ahead", 0, null, options),
            TestKernel.AbovePlate => Recursion("recursion_look_ahead", 0.05, null, options),
            TestKernel.Trapezoid => Recursion("recursion_trapezoid", 0, RecursionScheme.Trapezoid, options),
            TestKernel.Sinusoid => Waves().Select(t => TestKernel.Error(
                t["flux_w_m2"], SinusoidPlan.FluxAtDepth(WaveOf(t), Depth(t), Kappa(t), options).Run(t["time_s"]), WaveOf(t).Amplitude)),
            TestKernel.SinusoidTemperature => Waves().Select(t => TestKernel.Error(
                t["temperature_rise_k"], SinusoidPlan.TemperatureRise(WaveOf(t), Depth(t), Kappa(t), t["conductivity_w_m_k"][0], options).Run(t["time_s"]),
                WaveOf(t).Amplitude / t["conductivity_w_m_k"][0] * Math.Sqrt(Kappa(t) / WaveOf(t).AngularFrequency))),
            _ => [],
        };
        return errors.ToArray() is [_, ..] found ? found.Aggregate(Math.Max) : null;
    }

    private static double Error(double[] expected, double[] actual) => TestKernel.Error(expected, actual, 0);

    private static double Depth(Dictionary<string, double[]> table) => table["depth_m"][0];

    private static double Kappa(Dictionary<string, double[]> table) => table["diffusivity_m2_s"][0];

    private static TimeSpan Step(Dictionary<string, double[]> table) => TimeSpan.FromSeconds(table["step_s"][0]);

    private static Wave WaveOf(Dictionary<string, double[]> table) => new(table["amplitude_w_m2"][0], table["phase_rad"][0]);

    // The plate's record comes from the forward table, since the look-ahead's own stops short of its end.
    private static IEnumerable<double> Recursion(string name, double target, RecursionScheme? scheme, EngineOptions options) => Soils(name).Select(t => Error(
        t["surface_flux_w_m2"],
        Conduction.FluxAbovePlate(Soils("duhamel").Single(forward => Kappa(forward) == Kappa(t))["flux_w_m2"], Depth(t) + target, target, Kappa(t), Step(t), scheme, options)));

    private static List<Dictionary<string, double[]>> Soils(string name) => Read(name, "diffusivity_m2_s");

    private static List<Dictionary<string, double[]>> Waves() => Read("sinusoid", "diffusivity_m2_s", "depth_m", "phase_rad");

    private static List<Dictionary<string, double[]>> Read(string name, params string[] groupBy)
    {
        using var reader = Sep.New(',').Reader().From(typeof(CheckValues).Assembly.GetManifestResourceStream($"{name}.csv")!);
        var rows = reader.Enumerate(row => (Key: row[groupBy].JoinToString(","), Values: row[..].ParseToArray<double>())).ToList();
        return [.. rows.GroupBy(row => row.Key).Select(same => reader.Header.ColNames.Index().ToDictionary(
            column => column.Item, column => same.Select(row => row.Values[column.Index]).ToArray()))];
    }
}
