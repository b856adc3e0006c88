using CsCheck;

namespace SoilHeat.Hpc.Kernels.Tests;

/// <summary>What every fast backend must do: stay within the plan's tolerance of the reference.</summary>
public abstract partial class ConformanceSuite : CheckValueSuite
{
    /// <summary>Random cases per property.</summary>
    protected virtual int Draws => 300;

    [Fact]
    public void Any_series_is_within_tolerance() =>
        Gen.Select(Case.Any, Gen.Int[0, 256], Gen.Int, Gen.Bool)
            .ForAll(Draws, draw =>
            {
                var (test, length, seed, fitted) = draw;
                var input = Case.Signal(length, seed);
                test.AssertMatchesReference(
                    input,
                    test.Plan(Backend, fitted ? Math.Max(1, length) : 1 << 24).Run(input)
                );
            });

    [Fact]
    public void Every_length_up_to_256_is_within_tolerance()
    {
        var test = new Case(Kernel.LookAhead, 0.05, 1e-10);
        var plan = test.Plan(Backend);
        for (var length = 0; length <= 256; length++)
        {
            var input = Case.Signal(length, length);
            test.AssertMatchesReference(input, plan.Run(input));
        }
    }

    [Fact]
    public void Batches_of_any_size_are_within_tolerance() =>
        Gen.Select(Case.Any, Gen.Int[0, 100], Gen.Int[0, 9].Select(n => 2 * n + 1))
            .ForAll(Draws / 5, draw =>
            {
                var (test, length, count) = draw;
                var inputs = Case.Signal(length * count, length);
                var outputs = new double[inputs.Length];
                test.Plan(Backend).RunBatch(inputs, outputs, count);
                for (var at = 0; at < inputs.Length; at += length)
                {
                    test.AssertMatchesReference(inputs[at..(at + length)], outputs.AsSpan(at, length));
                }
            });

    [Fact]
    public void Mixed_plans_run_together() =>
        Gen.Select(Case.Any.Array[1, 11], Gen.Int[1, 120], Gen.Bool)
            .ForAll(Draws / 10, draw =>
            {
                var (tests, length, shared) = draw;
                var inputs = Case.Signal(shared ? length : length * tests.Length, length);
                var outputs = new double[length * tests.Length];
                ConductionPlan.RunEach(Array.ConvertAll(tests, test => test.Plan(Backend)), inputs, outputs);
                for (var i = 0; i < tests.Length; i++)
                {
                    tests[i]
                        .AssertMatchesReference(
                            shared ? inputs : inputs[(i * length)..((i + 1) * length)],
                            outputs.AsSpan(i * length, length)
                        );
                }
            });

    [Theory]
    [InlineData(Kernel.Flux, 0.11)]
    [InlineData(Kernel.Flux, 1e-4)]
    [InlineData(Kernel.FluxOfPoints, 0.01)]
    [InlineData(Kernel.TemperatureOfPoints, 3)]
    [InlineData(Kernel.HalfOrder, 1)]
    [InlineData(Kernel.LookAhead, 0.11)]
    [InlineData(Kernel.LookAhead, 0.01)]
    [InlineData(Kernel.Trapezoid, 0.28)]
    public void A_long_record_is_within_tolerance(Kernel kernel, double fourier)
    {
        var test = new Case(kernel, fourier, 1e-11);
        var input = Case.Signal(5003, 5);
        test.AssertMatchesReference(
            input,
            test.Plan(Backend, kernel == Kernel.Flux ? int.MaxValue : input.Length).Run(input)
        );
    }

    [Fact]
    public void Ten_years_after_a_pulse_the_weights_still_hold()
    {
        var table = Repository.ReadColumns("tests/check-values/weights.csv");
        var row = Enumerable
            .Range(0, table["lag"].Length)
            .Single(i => table["lag"][i] == 175_320 && table["fourier_number"][i] == 0.2);
        var pulse = new double[175_321];
        pulse[0] = 1;
        var expected = table["temperature_weight"][row];
        Near.Equal(
            expected,
            new Case(Kernel.Temperature, 0.2, 1e-10).Plan(Backend, pulse.Length).Run(pulse)[^1],
            1e-9 * expected
        );
    }

    [Fact]
    public void Sinusoids_are_within_tolerance_at_any_times() =>
        Gen.Select(Gen.Int[0, 60], Gen.Int[-30, 30], Gen.Int[4, 11], Gen.Int[0, 256], Gen.Bool, Gen.Bool)
            .ForAll(Draws / 3, draw =>
            {
                var (centimetres, phase, digits, count, sorted, temperature) = draw;
                var random = new Random(count);
                var times = Enumerable
                    .Range(0, count)
                    .Select(n => sorted ? 1800.0 * n : Math.Pow(10, random.NextDouble() * 12 - 3))
                    .ToArray();
                var (wave, tolerance) = (new Wave(120, phase / 10.0), Math.Max(1e-11, Math.Pow(10, -digits)));

                // This conductivity makes the temperature's amplitude equal the flux's.
                double[] Run(EngineOptions options) =>
                    (
                        temperature
                            ? SinusoidPlan.TemperatureRise(
                                wave,
                                centimetres / 100.0,
                                4e-7,
                                Math.Sqrt(4e-7 / wave.AngularFrequency),
                                options
                            )
                            : SinusoidPlan.FluxAtDepth(wave, centimetres / 100.0, 4e-7, options)
                    ).Run(times);
                Near.Equal(
                    Run(new() { Backend = Backend.Scalar }),
                    Run(new() { Backend = Backend, Tolerance = tolerance }),
                    120 * tolerance
                );
            });

    [Theory]
    [InlineData(Kernel.LookAhead, 5, 0.002, 100)]
    [InlineData(Kernel.LookAhead, 301, 0.04, 0.3)]
    [InlineData(Kernel.LongLookAhead, 150, 0.02, 0.04)]
    [InlineData(Kernel.Trapezoid, 7, 0.17, 2)]
    public void Sums_made_inside_the_kernel_equal_sums_of_the_reference(
        Kernel kernel,
        int count,
        double lowest,
        double highest
    )
    {
        const int Length = 523;
        var untilGap = Enumerable.Range(0, Length).Select(n => n % 97 < 10 ? 0.0 : Length - n).ToArray();
        var input = Case.Signal(Length, 1);
        var target = new ScoreTarget(Case.Signal(Length, 2), Case.Signal(Length, 3), Case.Signal(Length, 4), untilGap);
        var tests = Enumerable
            .Range(0, count)
            .Select(i => new Case(kernel, lowest * Math.Pow(highest / lowest, i / (count - 1.0)), 1e-10))
            .ToArray();
        var (sums, finished) = (new ScoreSums[count], 0);
        Backend.Score(
            Array.ConvertAll(tests, test => test.Plan(Backend, Length).Filter),
            input,
            target,
            sums,
            n => Interlocked.Add(ref finished, n),
            default
        );
        Assert.Equal(count, finished);
        for (var i = 0; i < count; i++)
        {
            var plan = tests[i].Plan(Backend.Scalar);
            var output = plan.Run(input);
            var miss = output
                .Select((value, n) => untilGap[n] > plan.LookAheadSteps ? value - target.Target[n] : 0)
                .ToArray();
            var scale = Case.Scale(output, input, target.Target);
            Near.Equal([miss.Sum(), miss.Sum(Math.Abs)], [sums[i].Miss, sums[i].Absolute], 1e-10 * scale * Length);
            Near.Equal(
                [
                    .. new[] { miss, target.FirstCovariate, target.SecondCovariate }.Select(covariate =>
                        miss.Zip(covariate, (a, b) => a * b).Sum()
                    ),
                ],
                [sums[i].Squared, sums[i].WithFirst, sums[i].WithSecond],
                1e-10 * scale * scale * Length
            );
        }
    }

    [Fact]
    public void A_cancelled_run_stops()
    {
        var stop = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new Case(Kernel.Flux, 0.1, 1e-10).Plan(Backend).Run(new double[100], stop)
        );
        Assert.ThrowsAny<OperationCanceledException>(() =>
            SinusoidPlan.FluxAtDepth(new(1), 0.1, 4e-7, new() { Backend = Backend }).Run([1, 2], stop)
        );
    }

    [Fact]
    public void A_long_run_of_zeros_leaves_no_subnormal_numbers()
    {
        var input = new double[60_000];
        input[0] = 1;
        var output = new Case(Kernel.LookAhead, 0.1, 1e-10).Plan(Backend, input.Length).Run(input);
        Assert.All(output, value => Assert.True(double.IsNormal(value) || value == 0));
    }
}
