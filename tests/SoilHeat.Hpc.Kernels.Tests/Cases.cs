using CsCheck;

namespace SoilHeat.Hpc.Kernels.Tests;

public enum Kernel
{
    Flux,
    FluxOfPoints,
    Temperature,
    TemperatureOfPoints,
    HalfOrder,
    LookAhead,
    LongLookAhead,
    Trapezoid,
}

/// <summary>A kernel at a Fourier number and a tolerance, scaled so that input and result have like sizes.</summary>
internal sealed record Case(Kernel Kernel, double Fourier, double Tolerance)
{
    public static readonly TimeSpan Step = TimeSpan.FromSeconds(1);

    public static Gen<Case> Any { get; } =
        Gen.Select(Gen.Enum<Kernel>(), Gen.Int[0, 1000], Gen.Int[4, 11], (kernel, share, digits) =>
            At(kernel, share / 1000.0, Math.Max(1e-11, Math.Pow(10, -digits)))
        );

    /// <summary>From 0.002, or just above the trapezoid's limit, at a share of 0 to 100 at a share of 1.</summary>
    public static Case At(Kernel kernel, double share, double tolerance)
    {
        var lowest = kernel == Kernel.Trapezoid ? 0.163 : 0.002;
        return new(kernel, lowest * Math.Pow(100 / lowest, share), tolerance);
    }

    /// <summary>A daily wave with an offset and noise.</summary>
    public static double[] Signal(int length, int seed)
    {
        var random = new Random(seed);
        var offset = random.NextDouble() - 0.5;
        return
        [
            .. Enumerable
                .Range(0, length)
                .Select(n => 100 * (offset + Math.Sin(n * Math.Tau / 48) + random.NextDouble() - 0.5)),
        ];
    }

    public static double Scale(params double[][] series) =>
        series.SelectMany(values => values).Select(Math.Abs).DefaultIfEmpty().Max();

    public static void AssertSums(ScoreSums expected, ScoreSums actual, double share, double scale)
    {
        Near.Equal([expected.Miss, expected.Absolute], [actual.Miss, actual.Absolute], share * scale);
        Near.Equal(
            [expected.Squared, expected.WithFirst, expected.WithSecond],
            [actual.Squared, actual.WithFirst, actual.WithSecond],
            share * scale * scale
        );
    }

    public ConductionPlan Plan(Backend backend, int maxSamples = 1 << 24)
    {
        var options = new EngineOptions
        {
            Backend = backend,
            Tolerance = Tolerance,
            MaxSamples = maxSamples,
        };
        var depth = 1 / Math.Sqrt(Fourier);
        var sampling = Kernel is Kernel.FluxOfPoints or Kernel.TemperatureOfPoints
            ? Sampling.PointSamples
            : Sampling.IntervalMeans;
        return Kernel switch
        {
            Kernel.Flux or Kernel.FluxOfPoints => ConductionPlan.FluxAtDepth(depth, 1, Step, sampling, options),
            Kernel.Temperature or Kernel.TemperatureOfPoints => ConductionPlan.TemperatureRise(
                depth,
                1,
                1,
                Step,
                sampling,
                options
            ),
            Kernel.HalfOrder => ConductionPlan.HalfOrderFlux(1, 1, Step, options),
            Kernel.LookAhead => ConductionPlan.SurfaceFlux(depth, 1, Step, null, options),
            Kernel.LongLookAhead => ConductionPlan.SurfaceFlux(
                depth,
                1,
                Step,
                RecursionScheme.LookAheadOf(0.4),
                options
            ),
            _ => ConductionPlan.SurfaceFlux(depth, 1, Step, RecursionScheme.Trapezoid, options),
        };
    }

    public void AssertMatchesReference(double[] input, ReadOnlySpan<double> actual)
    {
        var expected = Plan(Backend.Scalar).Run(input);
        Near.Equal(expected, actual, Tolerance * Scale(input, expected));
    }
}

internal static class Seeded
{
    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>CsCheck's own seed fixes only the first case, so this draws all of them from one generator.</summary>
    public static void ForAll<T>(this Gen<T> generator, int count, Action<T> check)
    {
        var random = new PCG(1, 2012);
        for (var i = 0; i < count; i++)
        {
            Gen.Const(generator.Generate(random, null, out _)).Sample(check, iter: 1, threads: 1);
        }
    }
}
