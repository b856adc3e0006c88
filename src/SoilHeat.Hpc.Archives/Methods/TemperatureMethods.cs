using System.Numerics.Tensors;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Methods that need no plate, only the shallowest temperatures.</summary>
internal static class TemperatureMethods
{
    // Carrying a harmonic upward magnifies its noise, so those that would grow more than this are dropped.
    private const double MaxGain = 4;

    /// <summary>Between the surface and the top sensor, or without a surface temperature between the top two.</summary>
    public static double[] Gradient(MethodInput input)
    {
        var surface = input.SurfaceTemperature();
        var sensors = input.Temperatures(surface is null ? 2 : 1);
        var (top, lower) = surface is null ? (sensors[0].Depth, sensors[1]) : (0, sensors[0]);
        var (middle, flux) = ((top + lower.Depth) / 2, new double[input.Time.Count]);
        GradientFlux.Between(
            surface ?? input.Read(sensors[0].Series),
            input.Read(lower.Series),
            input.Soil.Conductivity(middle),
            lower.Depth - top,
            flux
        );
        return Carry.ToTarget(input, flux, middle);
    }

    public static double[] HalfOrder(MethodInput input)
    {
        var sensor = input.Temperatures(1)[0];
        var warmed = Carry.Warmed(input.Read(sensor.Series), input.Time);

        // The integral starts from uniform soil, which is best taken at the first day's mean.
        warmed[0] = warmed[..input.Time.PerDay].Average();
        var flux = Carry.Run(
            input,
            ConductionPlan.HalfOrderFlux(1, 1, input.Time.Step, input.Engine with { MaxSamples = warmed.Length }),
            warmed
        );
        TensorPrimitives.Multiply(flux, Inertia(input, sensor.Depth), flux);
        return Carry.ToTarget(input, flux, sensor.Depth);
    }

    public static double[] ForceAndRestore(MethodInput input)
    {
        input.RequireDailyWave();
        var sensor = input.Temperatures(1)[0];
        var (temperature, flux) = (input.Read(sensor.Series), new double[input.Time.Count]);
        var rates = HeatStorage.Rates(temperature, temperature.Length, input.Time.Step, TimeDifference.Centred);
        ForceRestore.Flux(
            Anomaly(input, temperature),
            rates,
            input.Soil.Capacity(sensor.Depth),
            input.Soil.Conductivity(sensor.Depth),
            0,
            flux
        );
        (input.Flags.Behind, input.Flags.Ahead) = (1, 1);
        return Carry.ToTarget(input, flux, sensor.Depth);
    }

    /// <summary>Each day's harmonics, carried to the target in closed form.</summary>
    public static double[] Harmonics(MethodInput input, int most)
    {
        input.RequireDailyWave();
        input.Flags.ByDay = true;
        var (sensor, time) = (input.Temperatures(1)[0], input.Time);
        var (anomaly, distance) = (Anomaly(input, input.Read(sensor.Series)), input.Target - sensor.Depth);
        var days = CalendarDay
            .Of(time)
            .Select(day =>
                (day, Wave.Harmonics(anomaly.AsSpan(day.FitFrom, time.PerDay), Math.Min(most, (time.PerDay - 1) / 2)))
            )
            .ToArray();
        var seconds = Enumerable.Range(0, time.PerDay).Select(n => n * time.Step.TotalSeconds).ToArray();
        var flux = input.Soil.WithDiffusivity((sensor.Depth + input.Target) / 2, diffusivity =>
        {
            var perInertia = new double[time.Count];
            var kept = Math.Max(
                1,
                distance >= 0
                    ? most
                    : Math.Pow(Math.Log(MaxGain) * ThermalDiffusivity.DampingDepth(diffusivity) / distance, 2)
            );
            foreach (var ((from, to, fitFrom), waves) in days)
            {
                input.Cancellation.ThrowIfCancellationRequested();
                PeriodicSoil.HarmonicFlux(
                    waves[..(int)Math.Min(kept, waves.Length)],
                    distance,
                    diffusivity,
                    Math.Sqrt(diffusivity),
                    seconds.AsSpan(from - fitFrom, to - from),
                    perInertia.AsSpan(from..to)
                );
            }

            return perInertia;
        });
        TensorPrimitives.Multiply(flux, Inertia(input, sensor.Depth), flux);
        return flux;
    }

    private static double[] Anomaly(MethodInput input, double[] temperature)
    {
        var anomaly = RunningMean.Centred(temperature, input.Time.PerDay);
        TensorPrimitives.Subtract(temperature, anomaly, anomaly);
        return anomaly;
    }

    // √(λC), which turns a temperature history into a flux.
    private static double[] Inertia(MethodInput input, double depth) =>
        [.. input.Soil.Conductivity(depth).Zip(input.Soil.Capacity(depth), (k, c) => Math.Sqrt(k * c))];
}
