namespace SoilHeat.Hpc.Kernels.Tests;

/// <summary>The 50-digit tables, on any backend.</summary>
public abstract class CheckValueSuite
{
    protected abstract Backend Backend { get; }

    private EngineOptions Options => new() { Backend = Backend };

    [Fact]
    public void Duhamel_matches_the_check_values()
    {
        foreach (var table in Tables("duhamel"))
        {
            var (depth, diffusivity, step, surface) = (
                table["depth_m"][0],
                table["diffusivity_m2_s"][0],
                StepOf(table),
                table["surface_flux_w_m2"]
            );
            AssertTable(
                table["flux_w_m2"],
                Conduction.FluxAtDepth(surface, depth, diffusivity, step, options: Options)
            );
            AssertTable(
                table["temperature_rise_k"],
                Conduction.TemperatureRise(
                    surface,
                    depth,
                    diffusivity,
                    table["conductivity_w_m_k"][0],
                    step,
                    options: Options
                )
            );
        }
    }

    [Theory]
    [InlineData("recursion_look_ahead")]
    [InlineData("recursion_trapezoid")]
    public void Recursion_matches_the_check_values(string name)
    {
        var scheme = name == "recursion_trapezoid" ? RecursionScheme.Trapezoid : RecursionScheme.LookAhead;
        foreach (var table in Tables(name))
        {
            // The look-ahead's table stops short of the plate record that it was made from.
            var diffusivity = table["diffusivity_m2_s"][0];
            var plate = Tables("duhamel").Single(forward => forward["diffusivity_m2_s"][0] == diffusivity)["flux_w_m2"];
            var expected = table["surface_flux_w_m2"];
            Assert.Equal(table["plate_flux_w_m2"], plate[..expected.Length]);
            AssertTable(
                expected,
                Conduction.SurfaceFlux(plate, 0.08, diffusivity, StepOf(table), scheme, Options)[..expected.Length]
            );
            AssertTable(
                expected,
                Conduction.FluxAbovePlate(plate, 0.13, 0.05, diffusivity, StepOf(table), scheme, Options)[
                    ..expected.Length
                ]
            );
        }
    }

    [Fact]
    public void Sinusoid_matches_the_check_values()
    {
        var table = Repository.ReadColumns("tests/check-values/sinusoid.csv");
        for (var i = 0; i < table["time_s"].Length; i++)
        {
            var wave = new Wave(table["amplitude_w_m2"][i], table["phase_rad"][i]);
            var (depth, diffusivity, conductivity) = (
                table["depth_m"][i],
                table["diffusivity_m2_s"][i],
                table["conductivity_w_m_k"][i]
            );
            double[] time = [table["time_s"][i]];
            Near.Equal(
                table["flux_w_m2"][i],
                SinusoidPlan.FluxAtDepth(wave, depth, diffusivity, Options).Run(time)[0],
                1e-9 * wave.Amplitude
            );
            Near.Equal(
                table["temperature_rise_k"][i],
                SinusoidPlan.TemperatureRise(wave, depth, diffusivity, conductivity, Options).Run(time)[0],
                1e-9 * wave.Amplitude / conductivity * Math.Sqrt(diffusivity / wave.AngularFrequency)
            );
        }
    }

    [Fact]
    public void The_response_to_one_pulse_is_the_table_of_weights()
    {
        var table = Repository.ReadColumns("tests/check-values/weights.csv");
        var pulse = new double[1001];
        pulse[0] = 1;
        foreach (
            var rows in Enumerable
                .Range(0, table["lag"].Length)
                .Where(i => table["lag"][i] <= 1000)
                .GroupBy(i => table["fourier_number"][i])
        )
        {
            foreach (
                var (kernel, column) in new[]
                {
                    (Kernel.Flux, "flux_weight"),
                    (Kernel.Temperature, "temperature_weight"),
                }
            )
            {
                var response = new Case(kernel, rows.Key, 1e-10).Plan(Backend).Run(pulse);
                AssertTable(
                    [.. rows.Select(i => table[column][i])],
                    [.. rows.Select(i => response[(int)table["lag"][i]])]
                );
            }
        }
    }

    [Fact]
    public void Point_samples_of_a_step_and_a_ramp_are_exact()
    {
        // At the surface, a flux of 3 + 2t warms by 3·2√(t/π) + 2·4t^1.5/(3√π), and that ramp of temperature draws
        // 2·2√(t/π).
        var times = Enumerable.Range(0, 300).Select(n => (double)n).ToArray();
        var ramp = Array.ConvertAll(times, t => 3 + 2 * t);
        AssertTable(
            Array.ConvertAll(times, t => (6 + 8 * t / 3) * Math.Sqrt(t / Math.PI)),
            Conduction.TemperatureRise(ramp, 0, 1, 1, Case.Step, Sampling.PointSamples, Options)
        );
        AssertTable(
            Array.ConvertAll(times, t => 4 * Math.Sqrt(t / Math.PI)),
            Conduction.HalfOrderFlux(ramp, 1, 1, Case.Step, Options)
        );
    }

    [Fact]
    public void Mixtures_match_values_worked_by_hand()
    {
        // The position is 10·(the mean of two waters), cut off at 0.5 and 2: so 0.5, 1, 1.5 and 2.
        double[][] rows =
        [
            [0, 0.1, 0.1, 0.5],
            [0, 0.1, 0.2, 0.3],
            [1, 2, 3, 4],
            [10, 20, 30, 40],
            [100, 200, 300, 400],
        ];
        Curve Through(params double[] table) => new(0, 1, 5, 5, 0, 0.5, 2, table);
        Mixture[] sets =
        [
            new([new(2, 2), new(-1, 3, Weight: Through(0, 4, 2))]),
            new([new(1, 2, Rung: Through(0, 1, 2))]),
            new([new(0.5, 3, Weight: Through(2, 2, 4), Blend: [3, -1])], Delay: 1),
        ];
        var shared = new SharedSeries(rows, 1e-10);
        var outputs = new double[12];
        Backend.Mix(shared, sets, 0, 4, outputs, default);
        AssertTable([-18, -76, -84, -72, 5.5, 20, 165, 400, -70, -140, -315, -560], outputs);

        // The last set is scored at steps 0 and 3, where it misses by 10 and −20.
        var target = new ScoreTarget([-80, 0, 0, -540], [1, 1, 1, 2], [3, 0, 0, 0], [2, 1, 0, 9]);
        var sums = new ScoreSums[3];
        Backend.ScoreMixtures(shared, sets, target, sums, null, default);
        var last = sums[2];
        AssertTable([-10, 30, 500, -30, 30], [last.Miss, last.Absolute, last.Squared, last.WithFirst, last.WithSecond]);
    }

    [Fact]
    public void At_zero_distance_the_flux_is_unchanged()
    {
        var flux = Case.Signal(100, 1);
        AssertTable(flux, Conduction.FluxAtDepth(flux, 0, 4e-7, Case.Step, options: Options));
        AssertTable(flux, Conduction.FluxAtDepth(flux, 0, 4e-7, Case.Step, Sampling.PointSamples, Options));
        AssertTable(
            flux,
            Conduction.FluxAbovePlate(flux, 0.08, 0.08, 4e-7, Case.Step, RecursionScheme.Trapezoid, Options)
        );
    }

    private static void AssertTable(double[] expected, double[] actual) =>
        Near.Equal(expected, actual, 1e-9 * Case.Scale(expected));

    private static TimeSpan StepOf(Dictionary<string, double[]> table) => TimeSpan.FromSeconds(table["step_s"][0]);

    private static IEnumerable<Dictionary<string, double[]>> Tables(string name)
    {
        var all = Repository.ReadColumns($"tests/check-values/{name}.csv");
        return all["diffusivity_m2_s"]
            .Index()
            .GroupBy(row => row.Item, row => row.Index)
            .Select(rows =>
                all.ToDictionary(column => column.Key, column => rows.Select(i => column.Value[i]).ToArray())
            );
    }
}

public sealed class ScalarTests : CheckValueSuite
{
    protected override Backend Backend => Backend.Scalar;

    [Fact]
    public void Weights_keep_nine_digits_at_every_lag()
    {
        var table = Repository.ReadColumns("tests/check-values/weights.csv");
        foreach (var (order, column) in new[] { (2, "flux_weight"), (3, "temperature_weight") })
        {
            foreach (var (i, expected) in table[column].Index().Where(row => row.Item > 1e-30))
            {
                Near.Equal(
                    expected,
                    new HeatResponse(order, table["fourier_number"][i]).Weight((int)table["lag"][i]),
                    1e-9 * expected
                );
            }
        }
    }
}
