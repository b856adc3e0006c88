namespace SoilHeat.Hpc.Tests;

public sealed class SoilPropertyTests
{
    // Johansen's end members for a porosity of 0.4 (1620 kg/m³) and half quartz.
    private const double Dry = (0.135 * 1620 + 64.7) / (2700 - 0.947 * 1620);
    private static readonly double Saturated = Math.Pow(Math.Sqrt(7.7 * 2), 0.6) * Math.Pow(0.594, 0.4);

    private static readonly MoistureCurve[] Curves =
    [
        ThermalConductivity.Johansen(0.4),
        ThermalConductivity.CoteKonrad(0.4),
        ThermalConductivity.Lu2007(0.4),
        ThermalConductivity.Gao2017(),
        ThermalConductivity.Campbell(0.56, 0.51, 0.96, 0.27, 0.87),
        ThermalConductivity.McCumberPielke(0.4, 0.2, 5),
        ThermalConductivity.YangWang(0.4, 1500),
        ThermalDiffusivity.Gao2017(),
        HeatCapacity.DeVries(0.4),
        HeatCapacity.Mixture(0.4),
        HeatCapacity.YangWang(0.4),
        WaterRetention.Pf(0.4, 0.2, 5),
    ];

    [Fact]
    public void Johansen_joins_dry_and_saturated_soil_by_log_saturation()
    {
        var coarse = ThermalConductivity.Johansen(0.4);
        Near.Equal(
            [Dry, Dry, Dry + 0.3 * (Saturated - Dry), Saturated, Saturated],
            At(coarse, 0, 0.019, 0.04, 0.4, 0.6),
            1e-12
        );
        Near.Equal(
            [Dry, Dry + Math.Log10(5) * (Saturated - Dry)],
            At(ThermalConductivity.Johansen(0.4, 0.5, SoilTexture.SiltClay), 0.03, 0.2),
            1e-12
        );
        Near.Equal(
            Math.Pow(3, 0.6) * Math.Pow(0.594, 0.4),
            ThermalConductivity.Johansen(0.4, quartz: 0).At(0.4),
            1e-12
        );
        Near.Equal(
            Math.Pow(5, 0.3) * Math.Pow(0.594, 0.4),
            ThermalConductivity.Johansen(0.4, quartzConductivity: 2.5).At(0.4),
            1e-12
        );
    }

    [Theory]
    [InlineData(SoilTexture.CoarseSand, 4.6 / 5.6)]
    [InlineData(SoilTexture.FineSand, 3.55 / 4.55)]
    [InlineData(SoilTexture.SiltClay, 1.9 / 2.9)]
    [InlineData(SoilTexture.Peat, 0.6 / 1.6)]
    public void Cote_and_Konrad_at_half_saturation(SoilTexture texture, double kersten) =>
        Near.Equal(
            [Dry, Dry + kersten * (Saturated - Dry), Saturated],
            At(ThermalConductivity.CoteKonrad(0.4, 0.5, texture), 0, 0.2, 0.4),
            1e-12
        );

    [Theory]
    [InlineData(SoilTexture.FineSand, 0.96)]
    [InlineData(SoilTexture.SiltClay, 0.27)]
    public void Lu_at_half_saturation(SoilTexture texture, double alpha) =>
        Near.Equal(
            [0.286, 0.286 + Math.Exp(alpha * (1 - Math.Pow(0.5, alpha - 1.33))) * (Saturated - 0.286), Saturated],
            At(ThermalConductivity.Lu2007(0.4, 0.5, texture), 0, 0.2, 0.4),
            1e-12
        );

    [Fact]
    public void The_other_conductivity_fits()
    {
        Near.Equal([0.2, 1 + 0.5 - 0.8 / Math.E], At(ThermalConductivity.Campbell(1, 2, 4, 0.2, 3), 0, 0.25), 1e-12);
        Near.Equal([1.2, 1.0769], At(ThermalConductivity.Gao2017(), 0.34, 0.25), 5e-5);
        Near.Equal([1.69e-7, (0.69 + Math.Exp(0.306)) * 1e-7], At(ThermalDiffusivity.Gao2017(), 0.26, 0.36), 1e-19);
        var dry = (170 * 1.5 + 64.7) / (2700 - 947 * 1.5);
        Near.Equal(
            [dry, dry + (2 - dry) * Math.Exp(-0.36), 2],
            At(ThermalConductivity.YangWang(0.4, 1500), 0, 0.2, 0.4),
            1e-12
        );
        Near.Equal(1.5, ThermalConductivity.FromHeatCapacity(3.3e6), 1e-12);
    }

    [Fact]
    public void Suction_sets_pF_and_pF_sets_conductivity()
    {
        // 10 cm of suction at saturation, and 10^4 times as much at a tenth of it.
        Near.Equal([1, 5], At(WaterRetention.Pf(0.4, -0.1, 4), 0.4, 0.04), 1e-12);
        Near.Equal(
            [418.46 * Math.Exp(-7.7), 0.172, 0.172],
            At(ThermalConductivity.McCumberPielke(0.4, -0.1, 4), 0.04, 0.03, 0),
            1e-12
        );
    }

    [Fact]
    public void Heat_capacity_is_the_sum_of_its_parts()
    {
        Near.Equal(
            [1e6 + 0.25e6 + 1.0465e6 + 187.5, 1.25e6 + 2.093e6],
            At(HeatCapacity.DeVries(0.4, 0.1), 0.25, 0.5),
            1e-6
        );
        Near.Equal(0.756e6 + 1.05e6, HeatCapacity.Mixture(0.4).At(0.25), 1e-6);
        Near.Equal(1.26e6 + 1.05e6, HeatCapacity.YangWang(0.4).At(0.25), 1e-6);
    }

    [Fact]
    public void Conductivity_capacity_diffusivity_and_damping_depth_convert()
    {
        var result = new double[2];
        Near.Equal(2e6, HeatCapacity.FromDiffusivity(0.8, 4e-7), 1e-6);
        HeatCapacity.FromDiffusivity([0.8, 1.5], [4e-7, 5e-7], result);
        Near.Equal([2e6, 3e6], result, 1e-6);
        Near.Equal(4e-7, ThermalDiffusivity.FromHeatCapacity(0.8, 2e6), 1e-20);
        ThermalDiffusivity.FromHeatCapacity([0.8, 1.5], [2e6, 3e6], result);
        Near.Equal([4e-7, 5e-7], result, 1e-20);
        Near.Equal(Math.Sqrt(2 * 4e-7 / (Math.Tau / 86400)), ThermalDiffusivity.DampingDepth(4e-7), 1e-15);
        Near.Equal(0.01 * Math.Tau / 86400 / 2, ThermalDiffusivity.FromDampingDepth(0.1), 1e-20);
        Near.Equal(0.05 / Math.Log(2), ThermalDiffusivity.DampingDepthFromAmplitudes(0.10, 4, 0.05, 8), 1e-15);
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            ThermalDiffusivity.DampingDepthFromAmplitudes(0.10, 8, 0.05, 4)
        );
    }

    [Fact]
    public void The_fit_recovers_the_diffusivity_of_an_exact_wave_despite_an_offset()
    {
        double[] Sensor(double depth, double mean) =>
            [.. Enumerable.Range(0, 960).Select(n => mean + 8 * ExactWave.Shape(depth, 1800.0 * n))];
        var fit = DiffusivityFit.Of(Sensor(0.02, 15), Sensor(0.08, 17), 0.06, ExactWave.Step);
        Near.Equal(ExactWave.Diffusivity, fit.Diffusivity, 0.005 * ExactWave.Diffusivity);
        Assert.True(fit.IsPlausible && fit.RSquared > 0.999);
        Assert.False(DiffusivityFit.Of(Sensor(0.08, 15), Sensor(0.02, 15), 0.06, ExactWave.Step).IsPlausible);
    }

    [Fact]
    public void Series_of_any_length_equal_single_values_and_keep_their_gaps()
    {
        for (var length = 0; length <= 256; length++)
        {
            var water = Enumerable.Range(1, length).Select(n => n % 7 == 0 ? double.NaN : n / 256.0).ToArray();
            foreach (var curve in Curves)
            {
                var series = At(curve, water);
                Assert.Equal(Array.ConvertAll(water, double.IsNaN), Array.ConvertAll(series, double.IsNaN));
                Assert.All(series.Index().Where(pair => !double.IsNaN(water[pair.Index])), pair =>
                    Near.Equal(curve.At(water[pair.Index]), pair.Item, 1e-14 * pair.Item)
                );
            }
        }
    }

    [Fact]
    public void Impossible_input_throws()
    {
        Assert.All(Curves, curve =>
            Assert.Contains(
                "waterContent is 25 m³/m³",
                Assert.Throws<ArgumentOutOfRangeException>(() => curve.At(25)).Message
            )
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => At(Curves[0], 0.1, 0.1, 0.1, -0.1, 0.1, 0.1, 0.1, 0.1, 0.1));
        Assert.Throws<ArgumentOutOfRangeException>(() => ThermalConductivity.Johansen(45));
        Assert.Throws<ArgumentOutOfRangeException>(() => HeatCapacity.DeVries(0.9, organic: 0.2));
        Assert.Throws<ArgumentOutOfRangeException>(() => HeatCapacity.FromDiffusivity(1, 0));
    }

    private static double[] At(MoistureCurve curve, params double[] water)
    {
        var result = new double[water.Length];
        curve.At(water, result);
        return result;
    }
}
