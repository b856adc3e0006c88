using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Methods;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Sweeps of random stations and settings, against the scores and quantiles of whole runs.</summary>
public sealed class SweepPropertyTests(ITestOutputHelper output)
{
    private const int Seeds = 12;

    private static readonly SweepRange[] Ranges =
    [
        new("plate-depth", 0.03, 0.12),
        new("diffusivity", 1.5e-7, 1.2e-6, Logarithmic: true),
        new("porosity", 0.3, 0.6),
        new("quartz", 0, 1),
        new("organic", 0, 0.2),
        new("water-offset", -0.1, 0.1),
        new("conductivity", 0.4, 2),
        new("heat-capacity", 1.2e6, 3e6),
        new("look-ahead", 0.15, 0.6),
    ];

    public static TheoryData<string, double> MethodsAndTolerances =>
        [.. from method in MethodCatalog.Names from tolerance in new[] { 1e-10, 1e-5 } select (method, tolerance)];

    [Theory]
    [MemberData(nameof(MethodsAndTolerances))]
    public void Every_row_has_the_scores_of_a_whole_run(string method, double tolerance)
    {
        var rows = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var trial = new Trial(method, seed);
            if (trial.Swept is [var first, .. var others])
            {
                var design = SweepDesign.Grid([first.InSteps(60), .. others.Select(range => range.InSteps(2))]);
                var columns = trial.Sweep(design, tolerance).Columns;
                foreach (
                    var set in new[]
                    {
                        0,
                        trial.Random.Next(design.Count),
                        trial.Random.Next(design.Count),
                        design.Count - 1,
                    }
                )
                {
                    output.WriteLine(
                        $"Seed {seed}, set {set} of {string.Join(' ', trial.Swept.Select(range => range.Setting))}"
                    );
                    AssertRow(trial, trial.Run(design, set), name => columns[name][set], tolerance);
                    rows++;
                }
            }
        }

        Assert.InRange(rows, 3 * Seeds, 4 * Seeds);
    }

    [Theory]
    [InlineData("wbz12")]
    [InlineData("simple-measurement")]
    [InlineData("half-order")]
    [InlineData("harmonic")]
    [InlineData("tdec")]
    public void The_band_has_the_quantiles_and_flags_of_whole_runs(string method)
    {
        const int Draws = 30;
        for (var seed = 0; seed < 6; seed++)
        {
            var trial = new Trial(method, seed);
            var design = SweepDesign.Sample(trial.Swept, Draws, seed);
            var band = trial.Sweep(design, 1e-10).Band!;
            var runs = Enumerable.Range(0, Draws).Select(set => trial.Run(design, set)).ToArray();
            for (var n = 0; n < band.P50.Length; n++)
            {
                Assert.Equal(runs.Max(run => run.Quality[n]), band.Quality[n]);
                double[] sorted = [.. runs.Select(run => run.Flux[n]).Order()];
                double[] quantiles = [band.P05[n], band.P50[n], band.P95[n]];
                if (double.IsNaN(sorted[0]))
                {
                    Assert.All(quantiles, quantile => Assert.True(double.IsNaN(quantile)));
                    continue;
                }

                // Of 30 draws, 5% ends in the 2nd, half in the 15th and 95% in the 29th.
                Near.Equal([sorted[1], sorted[14], sorted[28]], quantiles, 1e-6 + (sorted[^1] - sorted[0]) / 64);
            }
        }
    }

    [Theory]
    [InlineData("wbz12", "diffusivity", 1e-7, 2e-6)]
    [InlineData("half-order", "porosity", 0.35, 0.55)]
    public void A_sweep_of_many_rounds_is_the_same_on_any_threads_and_reports_all_its_progress(
        string method,
        string setting,
        double from,
        double to
    )
    {
        var station = new RandomStation(1, days: 4).Read(RandomStation.Sensors with { Methods = [method] });
        var design = SweepDesign.Grid(new SweepRange(setting, from, to).InSteps(9000));
        var shares = new List<double>();
        var alone = station.Sweep(design, new() { Threads = 1, Progress = shares.Add });
        Near.Equal(alone.Columns["amplitude"], station.Sweep(design, new() { Threads = 3 }).Columns["amplitude"], 0);
        Assert.Equal(shares.Order(), shares);
        Near.Equal(1, shares[^1], 1e-9);
    }

    [Fact]
    public void Cancelling_stops_a_sweep_long_before_its_end()
    {
        var station = new RandomStation(1).Read(
            RandomStation.Sensors with
            {
                DiffusivitySource = DiffusivitySource.Moisture,
            }
        );
        var design = SweepDesign.Grid(new SweepRange("porosity", 0.35, 0.55).InSteps(100_000));
        using var stop = new CancellationTokenSource();
        var done = 0.0;
        void Stop(double share)
        {
            done = share;
            stop.Cancel();
        }

        Assert.ThrowsAny<OperationCanceledException>(() =>
            station.Sweep(design, new() { Progress = Stop }, stop.Token)
        );
        Assert.InRange(done, double.Epsilon, 0.05);
    }

    private static void AssertRow(Trial trial, MethodResult run, Func<string, double> row, double tolerance)
    {
        var truth = trial.Station[RandomStation.Reference];
        var steps = Enumerable
            .Range(0, truth.Length)
            .Where(n => run.Quality[n] == 0 && double.IsFinite(run.Flux[n] + truth[n]))
            .ToArray();
        var misses = Array.ConvertAll(steps, n => run.Flux[n] - truth[n]);
        var meanTruth = steps.Average(n => truth[n]);
        var spread = Math.Sqrt(steps.Average(n => Math.Pow(truth[n] - meanTruth, 2)));

        // Each score in W/m², where an error in the flux moves it by no more than that error.
        double[] expected =
        [
            steps.Length,
            Math.Sqrt(misses.Average(miss => miss * miss)),
            misses.Average(Math.Abs),
            misses.Average(),
            steps.Average(n => run.Flux[n] * (truth[n] - meanTruth)) / spread,
        ];
        double[] found =
        [
            row("n"),
            row("rmse"),
            row("nme") / 100 * steps.Average(n => Math.Abs(truth[n])),
            row("bias"),
            row("slope") * spread,
        ];
        var scale = run.Flux.Concat(trial.Station["G_1_1_1"]).Where(double.IsFinite).Max(Math.Abs);
        Near.Equal(expected, found, tolerance * scale);
    }

    /// <summary>A station, settings for one or two periods, and up to two settings that the method uses.</summary>
    private sealed class Trial
    {
        private readonly SiteSettings[] _periods;

        public Trial(string method, int seed)
        {
            Random = new(seed * 1000 + Array.IndexOf(MethodCatalog.Names, method));
            var isMonthly = MethodCatalog.Get(method) == ReferenceCropMethods.Monthly;
            Station = new(seed, isMonthly ? 115 : 12, hasGaps: !isMonthly);
            var settings = RandomSettings(method, followsMoisture: seed / 3 % 2 == 0);
            _periods =
                seed % 4 == 3 && !isMonthly
                    ? [settings, settings with { Organic = 0.1, MaxGapHours = 24 }]
                    : [settings];
            var used = Run(_periods).Runs[0].Inputs[0].Used;
            var ranges = Array.FindAll(Ranges, range => used.ContainsKey(range.Setting));
            Random.Shuffle(ranges);
            Swept = [.. ranges.Take(1 + Random.Next(2)).Select(range => Narrowed(range, method))];
        }

        public Random Random { get; }

        public RandomStation Station { get; }

        public SweepRange[] Swept { get; }

        public SweepResult Sweep(SweepDesign design, double tolerance) =>
            Station
                .Read(_periods)
                .Sweep(
                    design,
                    new()
                    {
                        Against = Against.Reference,
                        Engine = new() { Tolerance = tolerance },
                    }
                );

        public MethodResult Run(SweepDesign design, int set) =>
            Run([.. _periods.Select(settings => design.Apply(settings, set))]).Methods[0];

        // The oscillating scheme is stable only near the surface.
        private static SweepRange Narrowed(SweepRange range, string method) =>
            range.Setting == "plate-depth" && MethodCatalog.Get(method).Oscillates
                ? range with
                {
                    From = 0.011,
                    To = 0.02,
                }
                : range;

        private StationResult Run(SiteSettings[] periods) =>
            MethodRunner.Run(Station.Read(periods).Record, periods[0].Methods, EngineOptions.Default, default);

        private bool OneIn(int count) => Random.Next(count) == 0;

        private SiteSettings RandomSettings(string method, bool followsMoisture)
        {
            var isShallow = MethodCatalog.Get(method).Oscillates;
            var needsTarget = MethodCatalog.Get(method).Needs == Needs.Nothing;
            return RandomStation.Sensors with
            {
                Methods = [method],
                PlateDepthMetres = isShallow ? 0.02 : 0.08,
                PlatesAtDepth = !isShallow && OneIn(3) ? [new("G_1_2_1", 0.04)] : [],
                TargetDepthMetres = !isShallow && (needsTarget || OneIn(3)) ? 0.03 : 0,
                Diffusivity = followsMoisture ? null : 4e-7,
                DiffusivitySource = followsMoisture ? DiffusivitySource.Moisture : DiffusivitySource.Given,
                Philip = OneIn(2) ? new(0.005, 0.08, 0.8) : null,
                Conductivity = OneIn(5) ? 1 : null,
                HeatCapacity = OneIn(5) ? 2e6 : null,
                ConductivityModel = OneIn(2) ? ConductivityModel.Johansen : (ConductivityModel)Random.Next(4),
            };
        }
    }
}
