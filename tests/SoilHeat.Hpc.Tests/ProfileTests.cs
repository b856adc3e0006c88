using static SoilHeat.Hpc.Testing.ExactWave;

namespace SoilHeat.Hpc.Tests;

public sealed class ProfileTests
{
    private static readonly double[] Thickness = [0.01, 0.02, 0.05, 0.1];
    private static readonly double[] Capacities = [1.5e6, 2e6, 2.5e6, 3e6];

    [Fact]
    public void A_stretched_grid_is_a_geometric_series()
    {
        Near.Equal([0.1, 0.2, 0.4], Diffusion.StretchedGrid(3, 0.7, Math.Log(2)), 1e-15);
        Near.Equal([0.25, 0.25], Diffusion.StretchedGrid(2, 0.5, 0), 0);
    }

    [Theory]
    [InlineData(DiffusionScheme.BackwardEuler, 1)]
    [InlineData(DiffusionScheme.CrankNicolson, 0.5)]
    public void A_step_keeps_a_uniform_column_and_conserves_energy(DiffusionScheme scheme, double endWeight)
    {
        double[] uniform = [290, 290, 290, 290];
        double[] before = [20, 17, 18, 12];
        double[] conductivity = [0.4, 0.8, 1.2, 2];
        Near.Equal(
            uniform,
            Diffusion.Step(uniform, Thickness, Capacities, conductivity, 290, 290, Step, scheme),
            1e-12
        );
        var after = Diffusion.Step(before, Thickness, Capacities, conductivity, 25, 10, Step, scheme);
        double Inflow(double[] t) => 0.4 * (25 - t[0]) / 0.005 - 2 * (t[3] - 10) / 0.05;
        var gained = Enumerable.Range(0, 4).Sum(i => Capacities[i] * Thickness[i] * (after[i] - before[i])) / 1800;
        Near.Equal(endWeight * Inflow(after) + (1 - endWeight) * Inflow(before), gained, 1e-11);
    }

    [Theory]
    [InlineData(DiffusionScheme.BackwardEuler, 1, 400, 10, 400, 20)]
    [InlineData(DiffusionScheme.CrankNicolson, 2, 1000, 5, 1000, 10)]
    [InlineData(DiffusionScheme.CrankNicolson, 2, 10, 400, 20, 400)]
    public void Steps_converge_at_their_order_in_time_and_depth(
        DiffusionScheme scheme,
        int order,
        int layers,
        int steps,
        int fineLayers,
        int fineSteps
    )
    {
        // Half a sine between cold walls decays by a factor of e in this time.
        var time = TimeSpan.FromSeconds(1 / (Diffusivity * Math.PI * Math.PI));
        double Error(int count, int parts)
        {
            var start = Enumerable.Range(0, count).Select(i => Math.Sin(Math.PI * (i + 0.5) / count)).ToArray();
            var profile = start;
            for (var n = 0; n < parts; n++)
            {
                profile = Diffusion.Step(
                    profile,
                    Diffusion.StretchedGrid(count, 1, 0),
                    [.. start.Select(_ => Capacity)],
                    [Conductivity],
                    0,
                    0,
                    time / parts,
                    scheme
                );
            }

            return ErrorScores.Rmse(profile, Array.ConvertAll(start, t => t / Math.E));
        }

        Near.Equal(order, Math.Log2(Error(layers, steps) / Error(fineLayers, fineSteps)), 0.05);
    }

    [Fact]
    public void A_profile_is_corrected_by_its_interpolated_misses() =>
        Near.Equal(
            [11, 12, 14.5, 17, 18],
            Tdec.CorrectProfile([10, 11, 12, 13, 14], [0, 0.1, 0.2, 0.3, 0.4], [12, 17], [0.1, 0.3]),
            1e-12
        );

    [Fact]
    public void A_tdec_step_keeps_a_steady_profile_and_counts_a_sensors_surprise_as_storage()
    {
        // −10 K/m at 1 W/m/K, with a sensor at the second layer's centre.
        double[] steady = [19.95, 19.8, 19.45, 18.7];
        var (temperature, flux) = Tdec.Step(steady, Thickness, Capacities, [20, 19.8, 18.2], [0.02], Step);
        Near.Equal(steady, temperature, 1e-12);
        Near.Equal([10, 10, 10, 10], flux, 1e-10);
        (temperature, flux) = Tdec.Step(steady, Thickness, Capacities, [20, 20.8, 18.2], [0.02], Step);
        Near.Equal([19.95 + 0.25, 20.8, 19.45 + 12.5 / 16, 18.7 + 5.0 / 16], temperature, 1e-12);
        Near.Equal(1.5e6 * 0.01 * 0.25 / 1800, flux[0] - flux[1], 1e-10);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void Tdec_follows_an_exact_wave_and_resumes_after_a_gap(double target)
    {
        var times = Enumerable.Range(0, 480).Select(n => 1800.0 * n).ToArray();
        var sensors = new[] { 0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6 }
            .Select(z => (z, Array.ConvertAll(times, t => 15 + Shape(z, t))))
            .ToArray();
        sensors[2].Item2[100] = double.NaN;
        var record = new TdecRecord(sensors, [(0.05, Array.ConvertAll(times, _ => (Capacity - 1.26e6) / 4.2e6))], Step);
        var flux = record.Run(new(0.4), target);
        Assert.Equal([100], flux.Index().Where(step => double.IsNaN(step.Item)).Select(step => step.Index));
        Near.Equal(Array.ConvertAll(times[240..^1], t => Flux(target, t)), flux.AsSpan(240..^1), 0.03 * Flux(0, 10800));

        var soils = Enumerable.Range(0, 11).Select(i => new TdecSoil(0.3 + 0.02 * i, 0.01 * i)).ToArray();
        Assert.All(record.RunEach(soils, target).Zip(soils), pair =>
            Near.Equal(record.Run(pair.Second, target).AsSpan(101), pair.First.AsSpan(101), 0)
        );
    }
}
