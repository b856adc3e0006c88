using SoilHeat.Hpc.Archives.Sweeps;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

public sealed class SweepTests : Workspace
{
    private const string Sweep = $"sweep {Moist} {Config}";

    [Fact]
    public void The_best_diffusivity_is_the_true_one()
    {
        var run = Run($"{Sweep} --diffusivity 2e-7:7e-7:101 --against TRUE_G0 --out -");
        Assert.Equal(
            ["site", "plate_depth_m", "diffusivity_m2_s", "n", "rmse", "nme", "bias", "slope", "r2"],
            run.Table.Names
        );
        Near.Equal(4e-7, run.Table["diffusivity_m2_s"].Zip(run.Table["rmse"]).MinBy(row => row.Second).First, 0.2e-7);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Theory]
    [InlineData("wbz12", "diffusivity", "diffusivity_m2_s", "1e-7:2e-6:300:log", "TRUE_G0")]
    [InlineData("wbz12", "plate-depth", "plate_depth_m", "0,0.03,0.08,0.1,0.15", "closure")]
    [InlineData("wbz12 --diffusivity moisture", "quartz", "quartz", "0.1:0.9:5", "TRUE_G0")]
    [InlineData("calorimetric", "water-offset", "water_offset", "-0.1:0.1:5", "closure")]
    [InlineData("tdec", "porosity", "porosity", "0.3:0.6:11", "TRUE_G0")]
    public void A_row_has_the_scores_that_follow_from_process(
        string method,
        string setting,
        string column,
        string range,
        string against
    )
    {
        // Gaps in the plate and in the targets, and some frost.
        Write(
            "uniform_moist.csv",
            File.ReadAllText(Repository.PathOf(Moist))
                .Edited(lines =>
                {
                    lines.RemoveRange(2000, 30);
                    lines.RemoveRange(900, 2);
                    lines[500] = lines[500][..lines[500].LastIndexOf(',')] + ",-9999";
                })
        );
        var (station, site) = (Table.Of(Moist), $"~/uniform_moist.csv {Config} --method {method}");
        var sweep = Run($"sweep {site} --{setting} {range} --against {against} --out -").Table;
        foreach (var row in new[] { 0, sweep["n"].Length * 2 / 5, sweep["n"].Length - 1 })
        {
            var result = Run($"process {site} --{setting} {sweep.Texts(column)[row]} --digits 9 --out -").Table;
            var (flux, flags, truth) = (result[result.Names[2]], result[result.Names[3]], station["TRUE_G0"]);
            var (net, turbulent) = (station["NETRAD"], station["H"].Zip(station["LE"], (h, le) => h + le).ToArray());
            var pairs = Enumerable
                .Range(0, flux.Length)
                .Where(n => flags[n] == 0 && n is not (899 or 900) && (n != 499 || against == "closure"))
                .Select(n =>
                    against == "closure"
                        ? (
                            Miss: flux[n] - net[n] + turbulent[n],
                            Target: net[n] - turbulent[n],
                            X: net[n] - flux[n],
                            Y: turbulent[n]
                        )
                        : (Miss: flux[n] - truth[n], Target: truth[n], X: truth[n], Y: flux[n])
                )
                .ToArray();
            var (x, y) = (pairs.Average(p => p.X), pairs.Average(p => p.Y));
            var (xx, xy, yy) = (
                pairs.Sum(p => (p.X - x) * (p.X - x)),
                pairs.Sum(p => (p.X - x) * (p.Y - y)),
                pairs.Sum(p => (p.Y - y) * (p.Y - y))
            );
            double[] expected =
            [
                pairs.Length,
                Math.Sqrt(pairs.Average(p => p.Miss * p.Miss)),
                100 * pairs.Sum(p => Math.Abs(p.Miss)) / pairs.Sum(p => Math.Abs(p.Target)),
                pairs.Average(p => p.Miss),
                xy / xx,
                xy * xy / (xx * yy),
            ];
            Near.Equal(expected, [.. sweep.Names[^6..].Select(name => sweep[name][row])], 1e-6);
        }
    }

    [Fact]
    public void Without_a_target_it_gives_the_mean_amplitude_and_peak()
    {
        Write("a.csv", AmeriFlux(("G", n => 3 + 40 * Math.Cos((n - 27.5) * Math.Tau / 48))));
        var table = Run("sweep ~/a.csv --plate-depth 0,0.08 --diffusivity 4e-7 --out -").Table;
        Near.Equal([3, 40, 14], [table["mean"][0], table["amplitude"][0], table["peak_hour"][0]], 1e-6);
        Near.Equal(40 * Math.Exp(0.08 / ExactWave.Damping), table["amplitude"][1], 1.5);
        Near.Equal(14 - 0.08 / ExactWave.Damping / Math.Tau * 24, table["peak_hour"][1], 0.1);
    }

    [Theory]
    [InlineData("--diffusivity 1e-7:3e-7:5", "edge of its range")]
    [InlineData("--diffusivity 2e-7,4e-7,8e-7 --plate-depth 0.04,0.08", "cannot be told apart")]
    [InlineData("--diffusivity 4e-7,8e-7 --method wbz12-trapezoid", "1 set could not run")]
    public void Limits_of_the_answer_are_said(string options, string warning) =>
        Run($"{Sweep} {options} --against TRUE_G0 --out -").Succeeds(warning);

    [Theory]
    [InlineData("--diffusivity 1e-7:1e-6:2000 --plate-depth 0.01:0.1:2000", "4,000,000 sets")]
    [InlineData("--diffusivity 1e-7:1e-6:2000000000", "limit")]
    [InlineData("--diffusivity 1e-7:1e-6", "FROM:TO:COUNT")]
    [InlineData("--diffusivity 1e-7:1:5", "m²/s")]
    [InlineData("--water-offset -0.1:0.1:3:log", "above 0")]
    [InlineData("--diffusivity 2e-7,4e-7 --method all", "one method")]
    public void A_wrong_design_is_refused_at_once(string options, string says) =>
        Run($"{Sweep} {options} --out ~/s.csv").IsWrongCall(says);

    [Fact]
    public void A_setting_that_the_method_ignores_is_refused() =>
        Run($"{Sweep} --quartz 0:1:3 --out -").Fails("does not use quartz");

    [Theory]
    [InlineData(true, 0.01)]
    [InlineData(false, 0.04)]
    public void Sobol_indices_of_the_Ishigami_function(bool quasiRandom, double limit)
    {
        var indices = Ishigami(8192, 5, quasiRandom);
        Near.Equal([.. indices.Select(index => index.Exact)], [.. indices.Select(index => index.Found.Value)], limit);
    }

    [Fact]
    public void About_95_percent_of_the_intervals_hold_the_exact_index()
    {
        var indices = Enumerable.Range(0, 60).SelectMany(seed => Ishigami(512, seed, quasiRandom: false));
        Near.Equal(
            0.95,
            indices.Average(index => index.Found.Low < index.Exact && index.Exact < index.Found.High ? 1 : 0),
            0.035
        );
    }

    [Fact]
    public void The_band_of_a_linear_setting_is_its_quantiles()
    {
        var site = $"{Moist} {Config} --method calorimetric --digits 6";
        Run($"sweep {site} --heat-capacity 1e6:3e6 --samples 256 --out ~/s.csv").Succeeds();
        var band = new Table(Read("s.uniform_moist.band.csv"));
        double[] At(string capacity) =>
            Run($"process {site} --heat-capacity {capacity} --out -").Table["G0_CALORIMETRIC"];
        var (low, middle, high) = (At("1.1e6"), At("2e6"), At("2.9e6"));
        var (p05, p50, p95) = (band["G0_P05"], band["G0_P50"], band["G0_P95"]);
        Assert.All(Enumerable.Range(0, low.Length), n =>
            Near.Equal(
                [Math.Min(low[n], high[n]), middle[n], Math.Max(low[n], high[n])],
                [p05[n], p50[n], p95[n]],
                2e-6 + Math.Abs(high[n] - low[n]) / 64
            )
        );
    }

    [Theory]
    [InlineData("--diffusivity 2e-7:8e-7:log --plate-depth 0.06:0.1")]
    [InlineData("--method tdec --porosity 0.4:0.5 --water-offset -0.03:0.03 --sampler random")]
    public void A_seed_gives_the_same_files_at_any_thread_count(string ranges)
    {
        foreach (
            var (name, options) in new[]
            {
                ("a", "--seed 7 --threads 1"),
                ("b", "--seed 7 --threads 5"),
                ("c", "--seed 8"),
            }
        )
        {
            Run($"{Sweep} {ranges} --samples 21 {options} --against closure --out ~/{name}/s.csv").Succeeds();
        }

        Assert.Equal(Snapshot("a"), Snapshot("b"));
        Assert.NotEqual(Read("a/s.csv"), Read("c/s.csv"));
    }

    // Three first-order indices, then three total ones.
    private static (double Exact, Archives.Estimate Found)[] Ishigami(int samples, int seed, bool quasiRandom)
    {
        var design = new SobolDesign(3, samples, seed, quasiRandom);
        var indices = design.Indices([
            .. Enumerable
                .Range(0, 5 * samples)
                .Select(set =>
                {
                    double X(int i) => Math.PI * (2 * design.Share(set, i) - 1);
                    return Math.Sin(X(0)) * (1 + 0.1 * Math.Pow(X(2), 4)) + 7 * Math.Pow(Math.Sin(X(1)), 2);
                }),
        ]);
        double v1 = Math.Pow(1 + 0.1 * Math.Pow(Math.PI, 4) / 5, 2) / 2,
            v2 = 49.0 / 8,
            v13 = 0.08 * Math.Pow(Math.PI, 8) / 225;
        var exact = new[] { v1, v2, 0, v1 + v13, v2, v13 }.Select(part => part / (v1 + v2 + v13));
        return [.. exact.Zip([.. indices.Select(index => index.First), .. indices.Select(index => index.Total)])];
    }
}
