namespace SoilHeat.Hpc.Kernels.Tests;

public sealed class ArgumentTests
{
    private static readonly TimeSpan HalfHour = TimeSpan.FromMinutes(30);

    [Fact]
    public void A_bad_argument_is_named_with_its_value_unit_and_range()
    {
        AssertRefused(
            () => ConductionPlan.SurfaceFlux(-0.08, 4e-7, HalfHour),
            "plateDepthMetres is -0.08 m; it must be finite and at least 0"
        );
        AssertRefused(
            () => ConductionPlan.SurfaceFlux(0.08, double.NaN, HalfHour),
            "diffusivity is NaN m²/s; it must be finite and above 0"
        );
        AssertRefused(
            () => ConductionPlan.FluxAbovePlate(0.08, 0.1, 4e-7, HalfHour),
            "targetDepthMetres is 0.1 m; it must be from 0 to 0.08"
        );
        AssertRefused(() => ConductionPlan.FluxAtDepth(0.08, 4e-7, TimeSpan.Zero), "step is 0 s");
        AssertRefused(() => ConductionPlan.FluxAtDepth(8, 4e-7, HalfHour), "depth is in metres");
        AssertRefused(() => _ = new EngineOptions { Tolerance = 1e-14 }, "from 1E-11 to 0.001");
        AssertRefused(() => SinusoidPlan.FluxAtDepth(new(1), 0.08, 4e-7).Run([0, -1]), "timesSeconds[1] is -1 s");
    }

    [Fact]
    public void The_trapezoid_scheme_is_refused_where_it_diverges_or_cannot_meet_the_tolerance()
    {
        AssertRefused(
            () => ConductionPlan.SurfaceFlux(0.08, 4e-7, HalfHour, RecursionScheme.Trapezoid),
            "this is 0.1125",
            "44 minutes",
            "LookAhead"
        );
        AssertRefused(() => new Case(Kernel.Trapezoid, 0.1616, 1e-11).Plan(Backend.Simd), "Tolerance is 1E-11");
    }

    [Fact]
    public void Series_that_would_give_wrong_numbers_are_refused()
    {
        var plan = ConductionPlan.SurfaceFlux(0.08, 4e-7, HalfHour, options: new() { MaxSamples = 10 });
        var buffer = new double[6];
        AssertRefused(() => plan.Run([1, double.NaN]), "input[1] is NaN", "Fill gaps");
        AssertRefused(() => plan.Run(new double[11]), "MaxSamples");
        AssertRefused(() => plan.RunInto(buffer, buffer), "overlaps");
        AssertRefused(() => plan.RunInto(buffer, new double[5]), "output has 5 values");
        AssertRefused(() => plan.RunBatch(buffer, new double[6], 4), "not 4 series");
        AssertRefused(() => plan.StartFeed().Push(buffer, new double[2]), "room for 6");
    }

    private static void AssertRefused(Action call, params string[] parts)
    {
        var message = Assert.ThrowsAny<ArgumentException>(call).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }
}
