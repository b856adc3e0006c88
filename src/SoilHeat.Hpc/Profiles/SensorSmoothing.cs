namespace SoilHeat.Hpc;

/// <summary>
/// Keeps a thermometer's noise out of TDEC. Each step pulls the profile to the sensors and books the change as stored
/// heat, so noise of σ in a sensor that stands for a layer of heat capacity C·Δz becomes a flux of C·Δz·σ/Δt. That
/// grows as the step shrinks, and is largest for deep sensors, whose layers are thick. But nothing real changes fast
/// down there, so averaging them over time loses no signal.
/// </summary>
internal static class SensorSmoothing
{
    private const double HalfHourSeconds = 1800;
    private const double TypicalDiffusivity = 5e-7;

    /// <summary>Steps on each side that a sensor is averaged over; 0 for steps of half an hour or more.</summary>
    public static int Reach(double depthMetres, double stepSeconds)
    {
        // A mean over this long takes 1.5% from the wave whose damping depth is the sensor's depth.
        var harmless = 0.3 * depthMetres * depthMetres / TypicalDiffusivity;

        // A centred difference of interval means blurs time with a variance of 5Δt²/12, and a mean over w adds w²/12.
        // This window makes up the blur of half-hourly data.
        var enough = Math.Sqrt(5 * Math.Max(0, HalfHourSeconds * HalfHourSeconds - stepSeconds * stepSeconds));

        var windowSteps = Math.Min(harmless, enough) / stepSeconds;
        return (int)Math.Min(windowSteps / 2, int.MaxValue);
    }

    /// <summary>Centred means, which narrow towards the ends and gaps so as to stay centred. Gaps stay gaps.</summary>
    public static double[] Apply(double[] values, int reach)
    {
        if (reach == 0)
        {
            return values;
        }

        var means = (double[])values.Clone();
        var start = 0;
        for (var end = 0; end <= values.Length; end++)
        {
            if (end == values.Length || !double.IsFinite(values[end]))
            {
                SmoothUnbroken(means.AsSpan(start..end), reach);
                start = end + 1;
            }
        }

        return means;
    }

    private static void SmoothUnbroken(Span<double> values, int reach)
    {
        // Sums about the first value keep their digits on long records.
        var origin = values.IsEmpty ? 0 : values[0];
        var sums = new double[values.Length + 1];
        for (var n = 0; n < values.Length; n++)
        {
            sums[n + 1] = sums[n] + (values[n] - origin);
        }

        for (var n = 0; n < values.Length; n++)
        {
            var side = Math.Min(reach, Math.Min(n, values.Length - 1 - n));
            values[n] = origin + (sums[n + side + 1] - sums[n - side]) / (2 * side + 1);
        }
    }
}
