using CsCheck;

namespace SoilHeat.Hpc.Kernels.Tests;

public abstract partial class ConformanceSuite
{
    private static readonly Gen<double> EitherPrecision = Seeded.OneOf(1e-11, 1e-10, 1e-5, 1e-4, 1e-3);

    [Fact]
    public void Mixtures_of_any_stretch_are_within_tolerance() =>
        Gen.Select(Gen.Int[0, 1300], Gen.Int[0, 200], EitherPrecision, Gen.Int[0, 1_000_000])
            .ForAll(Draws / 3, draw =>
            {
                var (count, start, tolerance, seed) = draw;
                var cases = new MixtureCases(start + count + seed % 2, tolerance, seed);
                AssertMixturesMatchReference(cases.Shared, cases.Sets(5), start, count);
            });

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-4)]
    public void Mixtures_of_every_length_up_to_256_are_within_tolerance(double tolerance)
    {
        for (var length = 0; length <= 256; length++)
        {
            var cases = new MixtureCases(length, tolerance, length);
            AssertMixturesMatchReference(cases.Shared, cases.Sets(2), 0, length);
        }
    }

    [Theory]
    [InlineData(1e-60)]
    [InlineData(1e60)]
    public void Mixtures_beyond_the_range_of_floats_meet_a_loose_tolerance(double size)
    {
        var row = Array.ConvertAll(Case.Signal(300, 1), value => size * value);
        var shared = new SharedSeries([row, Case.Signal(300, 2)], 1e-4);
        AssertMixturesMatchReference(shared, [new([new(1, 0)]), new([new(size, 1)])], 0, 300);
    }

    [Fact]
    public void A_curve_too_steep_for_floats_meets_a_loose_tolerance()
    {
        var water = Enumerable.Range(0, 300).Select(n => 0.3 + n * 1e-8).ToArray();
        var shared = new SharedSeries([water, Case.Signal(300, 2)], 1e-4);
        var jump = new Curve(0, 0, 1e6, 0, -3e5, 0, 1, [0, 1]);
        AssertMixturesMatchReference(shared, [new([new(1, 1, jump)])], 0, 300);
    }

    [Fact]
    public void Sums_of_mixtures_equal_sums_of_the_reference() =>
        Gen.Select(Gen.Int[0, 3000], Gen.Int[0, 70], EitherPrecision, Gen.Int[0, 1_000_000])
            .ForAll(Draws / 15, draw =>
            {
                var (length, count, tolerance, seed) = draw;
                var cases = new MixtureCases(length, tolerance, seed);
                var sets = cases.Sets(count);
                var expected = new ScoreSums[count];
                var actual = new ScoreSums[count];
                var finished = 0;
                Backend.Scalar.ScoreMixtures(cases.Shared, sets, cases.Target, expected, null, default);
                Backend.ScoreMixtures(
                    cases.Shared,
                    sets,
                    cases.Target,
                    actual,
                    n => Interlocked.Add(ref finished, n),
                    default
                );
                Assert.Equal(count, finished);
                for (var i = 0; i < count; i++)
                {
                    var scale = Math.Max(sets[i].Magnitude(cases.Shared), Case.Scale(cases.Target.Target));
                    Case.AssertSums(expected[i], actual[i], tolerance * length, scale);
                }
            });

    [Fact]
    public void Cancelled_mixtures_stop()
    {
        var stop = new CancellationToken(canceled: true);
        var cases = new MixtureCases(100, 1e-10, 1);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Backend.Mix(cases.Shared, cases.Sets(1), 0, 100, new double[100], stop)
        );
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Backend.ScoreMixtures(cases.Shared, cases.Sets(1), cases.Target, new ScoreSums[1], null, stop)
        );
    }

    [Fact]
    public void A_term_that_reaches_past_the_rows_is_refused()
    {
        var shared = new SharedSeries([new double[5], new double[5]], 1e-10);
        Term[] terms = [new(1, 2), new(1, 1, Blend: [1, 1]), new(1, 1, Rung: new(0, 0, 1, 0, 0, 0, 1, [0, 0.5]))];
        foreach (var term in terms)
        {
            Assert.Throws<ArgumentOutOfRangeException>(() =>
                Backend.Mix(shared, [new([term])], 0, 5, new double[5], default)
            );
        }
    }

    private void AssertMixturesMatchReference(SharedSeries shared, Mixture[] sets, int start, int count)
    {
        var expected = new double[sets.Length * count];
        var actual = new double[expected.Length];
        Backend.Scalar.Mix(shared, sets, start, count, expected, default);
        Backend.Mix(shared, sets, start, count, actual, default);
        for (var i = 0; i < sets.Length; i++)
        {
            Near.Equal(
                expected.AsSpan(i * count, count),
                actual.AsSpan(i * count, count),
                shared.Tolerance * sets[i].Magnitude(shared)
            );
        }
    }
}
