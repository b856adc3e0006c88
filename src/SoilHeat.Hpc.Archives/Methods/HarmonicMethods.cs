using System.Numerics.Tensors;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Each day's harmonics of the top thermometer, carried to the target in closed form.</summary>
internal static class HarmonicMethods
{
    // Carrying a harmonic upward magnifies its noise, so those that would grow more than this are dropped.
    private const double MaxGain = 4;

    public static Method Harmonic { get; } = new("harmonic", Needs.Temperatures, input => Flux(input, 12));

    public static Method Sinusoid { get; } = new("sinusoid", Needs.Temperatures, input => Flux(input, 1));

    /// <summary>The temperature less its running daily mean.</summary>
    public static double[] Anomaly(double[] temperature, TimeAxis time)
    {
        var anomaly = RunningMean.Centred(temperature, time.PerDay);
        TensorPrimitives.Subtract(temperature, anomaly, anomaly);
        return anomaly;
    }

    private static double[] Flux(MethodInput input, int most)
    {
        input.RequireDailyWave();
        input.Flags.Settles = true;
        input.Flags.ByDay = true;
        var time = input.Time;
        var sensor = input.Thermometers(1)[0];
        var anomaly = Anomaly(input.Read(sensor.Series), time);
        var distance = input.Target - sensor.Depth;
        var count = Math.Min(most, (time.PerDay - 1) / 2);
        var days = CalendarDay.Of(time).ToArray();
        var waves = Array.ConvertAll(days, day => Wave.Harmonics(anomaly.AsSpan(day.FitFrom, time.PerDay), count));
        var seconds = Enumerable.Range(0, time.PerDay).Select(n => n * time.Step.TotalSeconds).ToArray();
        var flux = SoilSeries.WithDiffusivity(input, (sensor.Depth + input.Target) / 2, diffusivity =>
        {
            var perEffusivity = new double[time.Count];
            var kept = Kept(count, distance, diffusivity);
            foreach (var (i, day) in days.Index())
            {
                input.Cancellation.ThrowIfCancellationRequested();
                PeriodicSoil.HarmonicFlux(
                    waves[i][..kept],
                    distance,
                    diffusivity,
                    Math.Sqrt(diffusivity),
                    seconds.AsSpan(day.From - day.FitFrom, day.To - day.From),
                    perEffusivity.AsSpan(day.From..day.To)
                );
            }

            return perEffusivity;
        });
        TensorPrimitives.Multiply(flux, SoilSeries.Effusivity(input, sensor.Depth), flux);
        return flux;
    }

    // On its way up, harmonic k grows by exp(√k·distance/damping depth).
    private static int Kept(int count, double distance, double diffusivity)
    {
        if (distance >= 0)
        {
            return count;
        }

        var highest = Math.Pow(Math.Log(MaxGain) * ThermalDiffusivity.DampingDepth(diffusivity) / distance, 2);
        return (int)Math.Clamp(highest, 1, count);
    }
}
