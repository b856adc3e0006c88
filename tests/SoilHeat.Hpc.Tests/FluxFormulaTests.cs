using static SoilHeat.Hpc.Testing.ExactWave;

namespace SoilHeat.Hpc.Tests;

public sealed class FluxFormulaTests
{
    private static readonly TimeSpan Hundred = TimeSpan.FromSeconds(100);
    private static readonly double[] Times = [.. Enumerable.Range(0, 49).Select(n => 1800.0 * n)];

    [Fact]
    public void Calorimetric_adds_each_layers_storage()
    {
        Near.Equal(-15 + 5 + 4, HeatStorage.Calorimetric(-15, [2.5e6, 2e6], [1e-4, 2e-4], [0.02, 0.01]), 1e-12);
        Assert.True(double.IsNaN(HeatStorage.Calorimetric(-15, [2.5e6, double.NaN], [1e-4, 2e-4], [0.02, 0.01])));
        var flux = new double[3];
        HeatStorage.Calorimetric(
            [1, 2, 3],
            [1e6, 2e6, 3e6, 1e6, 1e6, 1e6],
            [1e-4, 1e-4, 1e-4, 0, 1e-4, 2e-4],
            [0.02, 0.01],
            flux
        );
        Near.Equal([1 + 2, 2 + 4 + 1, 3 + 6 + 2], flux, 1e-12);
    }

    [Fact]
    public void Second_order_differences_are_exact_for_a_parabola()
    {
        // T = (t/100 s)² warms at 0.02·n K/s, and the layer holds 100 J/m²/K.
        double[] parabola = [0, 1, 4, 9, 16];
        var flux = new double[5];
        HeatStorage.SimpleMeasurement([7, 7, 7, 7, 7], [1e4], parabola, [0.01], Hundred, flux);
        Assert.True(double.IsNaN(flux[0]));
        Near.Equal([7 + 1, 7 + 4, 7 + 6, 7 + 8], flux.AsSpan(1), 1e-12);
        HeatStorage.OfLayer(parabola, [1e4], 0.01, Hundred, flux);
        Near.Equal([1, 2, 4, 6, 7], flux, 1e-12);
        HeatStorage.OfLayer(parabola, [1e4], 0.01, Hundred, flux, TimeDifference.Backward);
        Near.Equal([1, 3, 5, 7], flux.AsSpan(1), 1e-12);
    }

    [Fact]
    public void The_conventional_estimate_converges_on_the_exact_surface_flux()
    {
        Near.Equal(
            20 + 2e6 * (2e-4 * 0.02 + 1.5e-4 * 0.06),
            HeatStorage.Conventional(1, -20, 2e6, [2e-4, 1e-4], [0.02, 0.08]),
            1e-12
        );
        var depths = Enumerable.Range(1, 800).Select(i => i * 1e-4).ToArray();
        var rates = Array.ConvertAll(depths, depth => Rate(depth, 5000));
        Near.Equal(
            Flux(0, 5000),
            HeatStorage.Conventional(Conductivity, -Flux(0.08, 5000) / Conductivity, Capacity, rates, depths),
            1e-4
        );
    }

    [Fact]
    public void Storage_adds_up_from_the_bottom()
    {
        Near.Equal(
            [3 + 100 + 200, 3 + 100],
            HeatStorage.FluxProfile([10, 10], [11, 10.25], [2e6, 1e6], [0.01, 0.04], Hundred, 3),
            1e-10
        );
        Near.Equal(20, HeatStorage.FromProfileArea(2e6, 1e-3, Hundred), 1e-12);
        var errors = new double[2];
        HeatStorage.FromProfileArea([2e6, 1e6], [1e-3, -1e-3], Hundred, errors);
        Near.Equal([20, -10], errors, 1e-12);
    }

    [Fact]
    public void A_steady_flux_is_the_same_through_every_face_of_unlike_layers()
    {
        // 10 W/m² through 0.1 m at 0.5 W/m/K and 0.2 m at 2 W/m/K drops 2 K and then 1 K.
        Near.Equal([10, 10, 10], GradientFlux.AcrossLayers([19, 17.5], [0.1, 0.2], [0.5, 2]), 1e-12);
        Near.Equal(
            [20, 10, 30],
            GradientFlux.AcrossLayers([19, 17.5], [0.1, 0.2], [0.5, 2], top: 21, bottom: 16),
            1e-12
        );
        Near.Equal(48, GradientFlux.Between(22, 20, 1.2, 0.05), 1e-12);
    }

    [Fact]
    public void Gradient_plus_storage_stops_at_the_reference_depth()
    {
        // A gradient of −10 K/m at 1.5 W/m/K, and 0.2 m of soil warming at 1e-4 K/s.
        double[] depths = [0.05, 0.1, 0.2, 0.3];
        double[] temperature = [.. depths.SelectMany(depth => new[] { 20 - 10 * depth, 20.01 - 10 * depth })];
        Near.Equal(
            [15 + 40, 15 + 40],
            GradientFlux.PlusStorage(depths, temperature, [2e6, 2e6, 2e6, 2e6], [1.5, 1.5], 2, Hundred),
            1e-9
        );
        Near.Equal(
            15 + 100 * (0.06 + 2 * 0.06 + 3 * 0.08),
            GradientFlux.PlusStorage(
                depths,
                temperature,
                [1e6, 2e6, 3e6, 4e6],
                [1.5, 1.5],
                2,
                Hundred,
                layerBottomsMetres: [0.06, 0.12, 0.25, 0.35]
            )[0],
            1e-9
        );
        temperature[0] = double.NaN;
        Assert.True(
            double.IsNaN(GradientFlux.PlusStorage(depths, temperature, [2e6, 2e6, 2e6, 2e6], [1.5, 1.5], 2, Hundred)[1])
        );
    }

    [Fact]
    public void Force_restore_is_exact_for_a_sinusoid()
    {
        Assert.All(Times, t =>
            Near.Equal(
                Flux(0.05, t),
                ForceRestore.Flux(Shape(0.05, t), Rate(0.05, t), Capacity, Conductivity, 0),
                1e-12
            )
        );
        Near.Equal(
            Flux(0.05, 0) + Capacity * 0.05 * Rate(0.05, 0),
            ForceRestore.Flux(Shape(0.05, 0), Rate(0.05, 0), Capacity, Conductivity, 0.05),
            1e-12
        );
    }

    [Fact]
    public void Periodic_waves_are_the_textbook_solution()
    {
        var values = new double[Times.Length];
        PeriodicSoil.TemperatureAt(new(1), 0.07, Diffusivity).At(Times, values);
        Near.Equal(Array.ConvertAll(Times, t => Shape(0.07, t)), values, 1e-13);
        Assert.All(Times, t =>
            Near.Equal(Flux(0.07, t), PeriodicSoil.FluxAt(new(1), 0.07, Diffusivity, Conductivity).At(t), 1e-12)
        );
        Assert.All(Times, t =>
            Near.Equal(Flux(0, t), PeriodicSoil.FluxAt(new(1), 0, Diffusivity, Conductivity).At(t), 1e-12)
        );
        Near.Equal(120, new Wave(120, Math.PI / 6).At(4 * 3600), 1e-12);
    }

    [Fact]
    public void Fitted_harmonics_give_the_exact_flux_of_two_waves()
    {
        // A wave four times as fast is the same wave at twice the depth, with twice the gradient.
        var waves = Wave.Harmonics([.. Times[..48].Select(t => 15 + 8 * Shape(0.02, t) + 3 * Shape(0.04, 4 * t))], 6);
        var expected = Array.ConvertAll(Times, t => 8 * Flux(0.05, t) + 6 * Flux(0.1, 4 * t));
        var flux = new double[Times.Length];
        PeriodicSoil.HarmonicFlux(waves, 0.03, Diffusivity, Conductivity, Times, flux);
        Near.Equal(expected, flux, 1e-10);
        Near.Equal(expected[5], PeriodicSoil.HarmonicFlux(waves, 0.03, Diffusivity, Conductivity, Times[5]), 1e-10);
    }

    [Fact]
    public void Leuning_restores_the_amplitude_and_Philip_the_plates_distortion()
    {
        var flux = new double[2];
        Near.Equal(10 * Math.E, PeriodicSoil.LeuningFlux(10, 0.12, 0.02, 0.1), 1e-12);
        PeriodicSoil.LeuningFlux([10, -1], 0.1, 0, 0.1, flux);
        Near.Equal([10 * Math.E, -Math.E], flux, 1e-12);
        new FluxPlate(0.005, 0.08, 0.8).TrueFlux([100, 100], [0.8, 1.6], flux);
        Near.Equal([100, 112], flux, 1e-12);
        Near.Equal(94, new FluxPlate(0.005, 0.08, 0.8).TrueFlux(100, 0.4), 1e-12);
    }

    [Fact]
    public void Energy_balance_and_scores()
    {
        var result = new double[2];
        Near.Equal(30, EnergyBalance.Residual(500, 120, 300, 50), 0);
        EnergyBalance.Residual([500, -60], [120, -20], [300, 5], [50, -40], result);
        Near.Equal([30, -5], result, 0);
        Near.Equal(300, EnergyBalance.SurfaceTemperatureKelvin(0.9 * 5.670374419 * 81 + 0.1 * 350, 350, 0.9), 1e-10);
        Assert.True(double.IsNaN(EnergyBalance.SurfaceTemperatureKelvin(double.NaN, 350)));
        Assert.Throws<ArgumentOutOfRangeException>(() => EnergyBalance.SurfaceTemperatureKelvin(1, 350));
        Near.Equal(Math.Sqrt(12.5), ErrorScores.Rmse([4, -6], [1, -2]), 1e-15);
        Near.Equal(700.0 / 3, ErrorScores.NmePercent([4, -6], [1, -2]), 1e-12);
        Assert.True(double.IsNaN(ErrorScores.Rmse([double.NaN, 1], [1, 1])));
        Assert.Throws<ArgumentOutOfRangeException>(() => ErrorScores.NmePercent([1], [0]));
    }

    [Fact]
    public void Fao56_gives_its_worked_example()
    {
        // Example 13: March to May at 14.1, 16.1 and 18.8 °C, for which April has 0.33 MJ/m²/day.
        Near.Equal(0.33, Fao56.MonthlyMegajoules(14.1, 18.8), 0.005);
        Near.Equal(0.28, Fao56.LatestMonthMegajoules(14.1, 16.1), 1e-12);
        Near.Equal(0.14, Fao56.GeneralMegajoules(14.1, 16.1, TimeSpan.FromDays(30)), 1e-12);
        Near.Equal([0.28, 0.329, 0.378], Fao56.MonthlySeriesMegajoules([14.1, 16.1, 18.8]), 1e-12);
        var backward = Fao56.MonthlySeriesMegajoules([14.1, 16.1, 18.8], backwardOnly: true);
        Assert.True(double.IsNaN(backward[0]));
        Near.Equal([0.28, 0.378], backward.AsSpan(1), 1e-12);
        var general = new double[2];
        Fao56.GeneralMegajoules([14.1, 16.1], [16.1, 18.8], TimeSpan.FromDays(30), general, depthMetres: 2);
        Near.Equal([0.28, 0.378], general, 1e-12);
        var year = Fao56.AnnualCycleMegajoules([5, 6, 9, 13, 17, 22, 25, 24, 20, 15, 9, 4]);
        Near.Equal([0.14, -0.28, Fao56.DailyMegajoules], [year[0], year[11], year.Sum()], 1e-12);
    }

    [Fact]
    public void Hourly_flux_is_a_share_of_net_radiation_and_units_convert()
    {
        var result = new double[2];
        Near.Equal(
            [0.25, -0.2, -0.04],
            [Fao56.Hourly(2.5), Fao56.Hourly(-0.4), Fao56.Hourly(-0.4, isDaytime: true)],
            1e-15
        );
        Fao56.Hourly([2.5, -0.4], result);
        Near.Equal([0.25, -0.2], result, 1e-15);
        Fao56.Hourly([2.5, -0.4], result, [false, true]);
        Near.Equal([1.25, -0.04], result, 1e-15);
        Near.Equal([1e6 / 86400, 8.64], [EnergyUnits.MegajoulesToWatts(1), EnergyUnits.WattsToMegajoules(100)], 1e-12);
        Near.Equal(
            [4.08, 10],
            [EnergyUnits.MegajoulesToMillimetres(10), EnergyUnits.MillimetresToMegajoules(4.08)],
            1e-12
        );
        EnergyUnits.WattsToMegajoules([100, 0], result);
        EnergyUnits.MegajoulesToMillimetres(result, result);
        Near.Equal([8.64 * 0.408, 0], result, 1e-12);
        EnergyUnits.MillimetresToMegajoules(result, result);
        EnergyUnits.MegajoulesToWatts(result, result);
        Near.Equal([100, 0], result, 1e-12);
    }
}
