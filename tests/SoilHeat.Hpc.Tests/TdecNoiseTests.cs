using static SoilHeat.Hpc.Testing.ExactWave;

namespace SoilHeat.Hpc.Tests;

public sealed class TdecNoiseTests
{
    [Theory]
    [InlineData(15)]
    [InlineData(10)]
    [InlineData(5)]
    [InlineData(1)]
    public void Short_steps_cost_no_accuracy_with_noisy_thermometers(int minutes)
    {
        var halfHourly = Error(30);
        Assert.InRange(halfHourly, 0.5, 3);
        Assert.InRange(Error(minutes), 0, 1.5 * halfHourly);
    }

    [Fact]
    public void A_gap_at_short_steps_stays_one_step_wide()
    {
        var sensors = Sensors(Times(10), noise: 0);
        sensors[5].Values[300] = double.NaN;
        var flux = Run(sensors, 10);
        Assert.Equal([300], Enumerable.Range(0, flux.Length).Where(n => double.IsNaN(flux[n])));
    }

    private static double[] Times(int minutes) =>
        [.. Enumerable.Range(0, 6 * 1440 / minutes).Select(n => 60.0 * minutes * n)];

    private static (double Depth, double[] Values)[] Sensors(double[] times, double noise)
    {
        var random = new Random(1);
        double Reading(double depth, double time) => 15 + 4 * Shape(depth, time) + noise * (random.NextDouble() - 0.5);
        double[] depths = [0, 0.02, 0.04, 0.08, 0.12, 0.2, 0.3, 0.5];
        return Array.ConvertAll(depths, depth => (depth, Array.ConvertAll(times, time => Reading(depth, time))));
    }

    private static double[] Run((double Depth, double[] Values)[] sensors, int minutes)
    {
        var water = Array.ConvertAll(sensors[0].Values, _ => (Capacity - 1.26e6) / 4.2e6);
        return new TdecRecord(sensors, [(0.05, water)], TimeSpan.FromMinutes(minutes)).Run(new(0.4));
    }

    // Noise with a standard deviation of 0.01 K.
    private static double Error(int minutes)
    {
        var times = Times(minutes);
        var flux = Run(Sensors(times, 0.01 * Math.Sqrt(12)), minutes);
        var settled = (times.Length / 3)..(times.Length * 5 / 6);
        return ErrorScores.Rmse(flux.AsSpan(settled), Array.ConvertAll(times[settled], time => 4 * Flux(0, time)));
    }
}
