using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>
/// The methods that follow the daily wave, in soil that also warms steadily: T = 15 + r·t − (G/λ)·z + r·z²/2κ
/// solves the heat equation, and its flux is G − C·r·z.
/// </summary>
public sealed class MeanFluxTests : Workspace
{
    private const int Length = 10 * 48;
    private const double MeanFlux = 12;
    private const double Warming = 0.5 / 86400;
    private const string Site = "process ~/a.csv --diffusivity 4e-7 --heat-capacity 2.25e6 --digits 6 --out -";
    private const string Profile = "--soil-temperature T2@0.02,T10@0.1,T30@0.3";

    [Theory]
    [InlineData("harmonic", 0, 1e-4)]
    [InlineData("sinusoid", 0, 1e-4)]
    [InlineData("harmonic", 0.25, 1e-4)]
    [InlineData("force-restore", 0.02, 0.2)]
    public void The_profile_gives_the_mean_flux(string method, double target, double limit)
    {
        WriteStation(n => Temperature(0.3, n));
        var table = Run($"{Site} {Profile} --method {method} --target-depth {Text(target)}")
            .Succeeds("take the daily mean flux")
            .Table;
        var exact = Enumerable.Range(96, 288).Select(n => Flux(target, n)).ToArray();
        Near.Equal(exact, table[table.Names[2]].AsSpan(96, 288), limit);
    }

    [Fact]
    public void Without_a_profile_the_mean_is_left_out_and_that_is_said()
    {
        WriteStation(n => Temperature(0.3, n));
        var run = Run($"{Site} --soil-temperature T2@0.02 --method harmonic").Succeeds("leave out the daily mean flux");
        Near.Equal(0, run.Table["G0_HARMONIC"][96..384].Average(), 1e-5);
    }

    [Fact]
    public void A_gap_in_a_deep_thermometer_costs_the_mean_and_not_the_result()
    {
        WriteStation(n => n is >= 192 and < 264 ? double.NaN : Temperature(0.3, n));
        var flux = Run($"{Site} {Profile} --method harmonic").Succeeds("leave it out of 72 steps").Table["G0_HARMONIC"];
        Near.Equal(Flux(0, 228) - MeanFlux, flux[228], 1e-4);
        Near.Equal(Flux(0, 120), flux[120], 1e-4);
    }

    private static double Seconds(int n) => 1800 * (n - 15.5);

    private static double Flux(double depth, int n) =>
        MeanFlux - ExactWave.Capacity * Warming * depth + 6 * ExactWave.Flux(depth, Seconds(n));

    private static double Temperature(double depth, int n) =>
        15
        + Warming * (Seconds(n) + depth * depth / (2 * ExactWave.Diffusivity))
        - MeanFlux / ExactWave.Conductivity * depth
        + 6 * ExactWave.Shape(depth, Seconds(n));

    private void WriteStation(Func<int, double> deepest) =>
        Write(
            "a.csv",
            AmeriFlux(..Length, ("T2", n => Temperature(0.02, n)), ("T10", n => Temperature(0.1, n)), ("T30", deepest))
        );
}
