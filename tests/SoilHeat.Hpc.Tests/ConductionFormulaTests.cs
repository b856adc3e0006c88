using static SoilHeat.Hpc.Testing.ExactWave;

namespace SoilHeat.Hpc.Tests;

public sealed class ConductionFormulaTests
{
    // With a depth of 0.04 m, a time of 1000 s puts erfc's argument at 1.
    private const double ErfcOfOne = 0.15729920705028513;

    [Fact]
    public void A_constant_flux_gives_the_error_function_solutions()
    {
        var green = 0.04 * (Math.Exp(-1) / Math.Sqrt(Math.PI) - ErfcOfOne);
        Near.Equal(
            [green, 0],
            [Conduction.StepResponse(0.04, Diffusivity, 1000), Conduction.StepResponse(0.04, Diffusivity, -1)],
            1e-16
        );
        Near.Equal(
            50 * ErfcOfOne,
            UnevenConduction.FluxAtDepth([50, 50, 50], [200, 500, 1200], 0.04, Diffusivity)[2],
            1e-12
        );
        Near.Equal(
            50 * green / 2,
            UnevenConduction.TemperatureRise([50, 50, 50], [200, 500, 1200], 0.04, Diffusivity, 2)[2],
            1e-12
        );
    }

    [Fact]
    public void The_half_order_integral_sums_square_roots()
    {
        double[] temperature = [292.5, 293, 293.6, 294];
        var expected =
            2
            * 2.3e6
            * Math.Sqrt(1.1e-6 / Math.PI / 600)
            * (0.5 * (Math.Sqrt(3) - Math.Sqrt(2)) + 0.6 * (Math.Sqrt(2) - 1) + 0.4);
        Near.Equal(89.7, expected, 0.05);
        Near.Equal(expected, UnevenConduction.HalfOrderFlux(temperature, [0, 600, 1200, 1800], 1.1e-6, 2.53)[^1], 1e-9);
        Near.Equal(expected, Conduction.HalfOrderFlux(temperature, 1.1e-6, 2.53, TimeSpan.FromMinutes(10))[^1], 1e-7);
        Near.Equal(
            2 * 0.01 * Math.Sqrt(900 / Math.PI / 1e-6),
            UnevenConduction.HalfOrderFlux([5, 6, 14], [0, 100, 900], 1e-6, 1)[^1],
            1e-9
        );
    }

    [Fact]
    public void The_half_order_integral_of_a_sinusoid_converges_on_the_exact_flux()
    {
        double Error(int perDay)
        {
            var times = Enumerable.Range(0, 200 * perDay).Select(n => 86400.0 * n / perDay).ToArray();
            var flux = Conduction.HalfOrderFlux(
                Array.ConvertAll(times, t => Shape(0, t)),
                Diffusivity,
                Conductivity,
                TimeSpan.FromDays(1) / perDay
            );
            return ErrorScores.Rmse(flux.AsSpan(^perDay), Array.ConvertAll(times[^perDay..], t => Flux(0, t)))
                / Flux(0, 10800);
        }

        // Straight lines between samples leave an error of order 1.5.
        Near.Equal(8, Error(48) / Error(192), 0.6);
        Assert.InRange(Error(1440), 0, 1e-4);
    }

    [Theory]
    [InlineData("recursion_look_ahead")]
    [InlineData("recursion_trapezoid")]
    public void Uneven_recursion_on_even_times_matches_the_check_values(string name)
    {
        var table = Repository.ReadColumns($"tests/check-values/{name}.csv");
        var first = Array.IndexOf(table["diffusivity_m2_s"], 1e-6);
        var plate = table["plate_flux_w_m2"][first..];
        var scheme = name == "recursion_trapezoid" ? RecursionScheme.Trapezoid : null;
        var flux = UnevenConduction.FluxAbovePlate(
            plate,
            [.. plate.Select((_, n) => 1800.0 * n)],
            0.1,
            0.02,
            1e-6,
            scheme
        );
        Near.Equal(table["surface_flux_w_m2"].AsSpan(first..^1), flux.AsSpan(..^1), 1e-7);
    }

    [Fact]
    public void Uneven_recursion_recovers_a_wave_from_jittered_times()
    {
        var times = Enumerable.Range(0, 500).Select(n => 900.0 * n + 300 * Math.Sin(n * n)).ToArray();
        var flux = UnevenConduction.FluxAbovePlate(
            Array.ConvertAll(times, t => Flux(0.04, t)),
            times,
            0.04,
            0,
            Diffusivity
        );
        Assert.InRange(
            ErrorScores.Rmse(flux.AsSpan(100..490), Array.ConvertAll(times[100..490], t => Flux(0, t)))
                / Flux(0, 10800),
            0,
            0.04
        );
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            UnevenConduction.FluxAbovePlate([1, 2, 3], [0, 5, 5], 0.04, 0, Diffusivity)
        );
    }
}
