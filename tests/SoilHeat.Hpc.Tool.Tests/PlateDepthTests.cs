using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Plates at depths of their own, in soil under exact waves of a day and of a third of a day.</summary>
public sealed class PlateDepthTests : Workspace
{
    private const int Length = 20 * 48;
    private const string Site =
        "~/a.csv --diffusivity 4e-7 --heat-capacity 2.25e6 --soil-temperature T2@0.02,T6@0.06,T10@0.1 --digits 9";
    private const string Both = "--plate A@0.04,B@0.12";

    [Theory]
    [InlineData("wbz12", 2.5)]
    [InlineData("calorimetric", 2.5)]
    [InlineData("simple-measurement", 3.5)]
    public void Plates_at_two_depths_give_the_surface_flux(string method, double limit)
    {
        WriteStation(n => Flux(0.12, n));
        var truth = Enumerable.Range(0, Length).Select(n => Flux(0, n)).ToArray();
        var misses = Result($"{Both} --method {method}").Zip(truth, (a, b) => (a - b) * (a - b));
        Near.Equal(0, Math.Sqrt(misses.Skip(96).SkipLast(48).Average()), limit);
    }

    [Theory]
    [InlineData("wbz12 --philip 0.005,0.08,0.8")]
    [InlineData("wbz12 --target-depth 0.08")]
    [InlineData("wbz12-s")]
    [InlineData("leuning")]
    [InlineData("calorimetric")]
    public void Each_plate_counts_once_after_it_is_carried_to_the_target(string method)
    {
        WriteStation(n => 1.2 * Flux(0.12, n));
        var shallow = Result($"--plate A,A2 --plate-depth 0.04 --method {method}");
        var deep = Result($"--plate B --plate-depth 0.12 --method {method}");
        Near.Equal(
            [.. shallow.Zip(deep, (a, b) => (2 * a + b) / 3)],
            Result($"--plate A@0.04,A2@0.04,B@0.12 --method {method}"),
            1e-7
        );
    }

    // The deep plate reads 30% high, so the shallow one alone is up to 18 W/m² from their mean.
    [Theory]
    [InlineData("wbz12", "A")]
    [InlineData("wbz12", "B")]
    [InlineData("calorimetric", "A")]
    [InlineData("calorimetric", "B")]
    public void The_mean_does_not_step_when_a_depth_drops_out(string method, string plate)
    {
        WriteStation(n => 1.3 * Flux(0.12, n));
        var whole = Result($"{Both} --method {method}");
        double Gap(string name, int n) => name == plate && n is >= 408 and < 600 ? double.NaN : 0;
        WriteStation(n => 1.3 * Flux(0.12, n) + Gap("B", n), n => Flux(0.04, n) + Gap("A", n));
        var run = Run($"process {Site} {Both} --method {method} --out -")
            .Succeeds($"{plate}: 192 missing steps predicted");
        Near.Equal(whole, run.Table[run.Table.Names[2]], 0.1);
    }

    [Fact]
    public void A_depth_that_was_never_measured_with_the_top_one_is_left_out()
    {
        WriteStation(n => n < 480 ? double.NaN : Flux(0.12, n), n => n < 480 ? Flux(0.04, n) : double.NaN);
        var run = Run($"process {Site} {Both} --out -").Succeeds("B left out", "its own period");
        Near.Equal(Result("--plate A@0.04").AsSpan(0, 480), run.Table["G0_WBZ12"].AsSpan(0, 480), 0);
    }

    [Fact]
    public void The_summary_and_a_sweep_give_the_plates_own_depths()
    {
        WriteStation(n => Flux(0.12, n));
        Run($"process {Site} {Both} --out ~/out").Succeeds();
        Assert.Contains(",0.04 and 0.12,", Read("out/summary.csv"), StringComparison.Ordinal);
        var sweep = Run("sweep ~/a.csv --plate B@0.12 --diffusivity 3e-7,4e-7 --out -").Table;
        Assert.Equal([0.12, 0.12], sweep["plate_depth_m"]);
        Run($"sweep {Site} {Both} --plate-depth 0.05,0.06 --out -").Fails("does not use plate-depth");
    }

    // A wave three times as fast is the daily one at √3 times the depth.
    private static double Flux(double depth, int n) =>
        8 * ExactWave.Flux(depth, Seconds(n))
        + 0.5 * Math.Sqrt(3) * ExactWave.Flux(Math.Sqrt(3) * depth, 3 * Seconds(n));

    private static double Temperature(double depth, int n) =>
        20 + 8 * ExactWave.Shape(depth, Seconds(n)) + 0.5 * ExactWave.Shape(Math.Sqrt(3) * depth, 3 * Seconds(n));

    private static double Seconds(int n) => 1800 * (n - 15.5);

    private double[] Result(string options)
    {
        var table = Run($"process {Site} {options} --out -").Table;
        return table[table.Names[2]];
    }

    private void WriteStation(Func<int, double> deep, Func<int, double>? shallow = null) =>
        Write(
            "a.csv",
            AmeriFlux(
                ..Length,
                ("A", shallow ?? (n => Flux(0.04, n))),
                ("A2", n => 0.9 * Flux(0.04, n)),
                ("B", deep),
                ("T2", n => Temperature(0.02, n)),
                ("T6", n => Temperature(0.06, n)),
                ("T10", n => Temperature(0.1, n))
            )
        );
}
