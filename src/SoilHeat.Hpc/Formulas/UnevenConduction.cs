using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// <see cref="Conduction"/> for unevenly spaced times, by direct sums: time grows with the square of the record's length.
/// Times are in seconds and must rise. A missing value makes every result that depends on it missing.
/// </summary>
public static class UnevenConduction
{
    /// <summary>Samples of the surface flux, W/m², joined by straight lines, to the flux at depth at the same instants.</summary>
    /// <param name="surfaceFlux">The soil is at rest before the first.</param>
    /// <param name="timesSeconds">One per sample.</param>
    /// <param name="depthMetres">At least 0.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static double[] FluxAtDepth(
        ReadOnlySpan<double> surfaceFlux,
        ReadOnlySpan<double> timesSeconds,
        double depthMetres,
        double diffusivity,
        CancellationToken cancellation = default
    ) => Convolve(Response(2, depthMetres, diffusivity), 1, surfaceFlux, timesSeconds, cancellation);

    /// <summary>Samples of the surface flux, W/m², joined by straight lines, to the temperature rise at depth, K.</summary>
    /// <param name="surfaceFlux">The soil is at rest before the first.</param>
    /// <param name="timesSeconds">One per sample.</param>
    /// <param name="depthMetres">At least 0.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static double[] TemperatureRise(
        ReadOnlySpan<double> surfaceFlux,
        ReadOnlySpan<double> timesSeconds,
        double depthMetres,
        double diffusivity,
        double conductivity,
        CancellationToken cancellation = default
    ) =>
        Convolve(
            Response(3, depthMetres, diffusivity),
            Math.Sqrt(diffusivity) / Guard.Positive(conductivity, "W/m/K"),
            surfaceFlux,
            timesSeconds,
            cancellation
        );

    /// <summary>
    /// The half-order integral (Hsieh et al. 2009): temperatures to the flux at the same depth and instants, W/m².
    /// </summary>
    /// <param name="temperature">°C or K. The soil starts uniform at the first.</param>
    /// <param name="timesSeconds">One per sample.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static double[] HalfOrderFlux(
        ReadOnlySpan<double> temperature,
        ReadOnlySpan<double> timesSeconds,
        double diffusivity,
        double conductivity,
        CancellationToken cancellation = default
    ) =>
        Convolve(
            Response(1, 0, diffusivity),
            Guard.Positive(conductivity, "W/m/K") / Math.Sqrt(diffusivity),
            temperature,
            timesSeconds,
            cancellation
        );

    /// <summary>
    /// WBZ12-G: the flux at a plate to the flux above it, W/m². On even times it equals
    /// <see cref="Conduction.FluxAbovePlate"/>.
    /// </summary>
    /// <param name="plateFlux">
    /// At least two values. For the look-ahead, each is the mean over the time that is nearest to its stamp.
    /// </param>
    /// <param name="timesSeconds">One per sample.</param>
    /// <param name="plateDepthMetres">At least 0.</param>
    /// <param name="targetDepthMetres">From 0 to the plate's.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="scheme">The look-ahead when null. The trapezoid's limit applies to the shortest step.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static double[] FluxAbovePlate(
        ReadOnlySpan<double> plateFlux,
        ReadOnlySpan<double> timesSeconds,
        double plateDepthMetres,
        double targetDepthMetres,
        double diffusivity,
        RecursionScheme? scheme = null,
        CancellationToken cancellation = default
    )
    {
        Guard.AtLeast(plateFlux.Length, 2, "samples");
        Guard.Length(timesSeconds, plateFlux.Length);
        Readings.Rising(timesSeconds, "s");
        var times = timesSeconds.ToArray();
        var shortest = TimeSpan.FromSeconds(times.Skip(1).Zip(times, (time, before) => time - before).Min());
        var plan = ConductionPlan
            .FluxAbovePlate(plateDepthMetres, targetDepthMetres, diffusivity, shortest, scheme)
            .Filter;
        var response = Response(2, plateDepthMetres - targetDepthMetres, diffusivity);
        return plan.Kind == FilterKind.Trapezoid
            ? Trapezoid(response, plateFlux, times, cancellation)
            : LookAhead(response, plan.LookAhead / response.Fourier, plateFlux, times, cancellation);
    }

    // With steps of one second, the Fourier number is κ/z².
    internal static HeatResponse Response(int order, double depthMetres, double diffusivity) =>
        new(order, Guard.Positive(diffusivity, "m²/s") / Math.Pow(Guard.AtLeast(depthMetres, 0, "m"), 2));

    private static double[] Convolve(
        HeatResponse response,
        double scale,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> timesSeconds,
        CancellationToken cancellation
    )
    {
        Guard.Length(timesSeconds, values.Length);
        Readings.Rising(timesSeconds, "s");
        var result = new double[values.Length];
        for (var n = 0; n < result.Length; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (age, sum) = (timesSeconds[n] - timesSeconds[0], 0.0);
            var ramp = response.Ramp(age);
            for (var j = 1; j <= n; j++)
            {
                var later = response.Ramp(timesSeconds[n] - timesSeconds[j]);
                sum += (values[j] - values[j - 1]) / (timesSeconds[j] - timesSeconds[j - 1]) * (ramp - later);
                ramp = later;
            }

            result[n] = scale * (sum + values[0] * (response.RampOrder == 1 ? 0 : response.Step(age)));
        }

        return result;
    }

    private static double[] Trapezoid(
        HeatResponse response,
        ReadOnlySpan<double> plate,
        double[] times,
        CancellationToken cancellation
    )
    {
        var flux = new double[plate.Length];
        for (var n = 1; n < flux.Length; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (history, step) = (0.0, response.Step(times[n] - times[0]));
            for (var j = 1; j < n; j++)
            {
                var later = response.Step(times[n] - times[j]);
                history += (flux[j] + flux[j - 1]) * (step - later);
                step = later;
            }

            flux[n] = (2 * plate[n] - history) / step - flux[n - 1];
        }

        return flux;
    }

    private static double[] LookAhead(
        HeatResponse response,
        double aheadSeconds,
        ReadOnlySpan<double> plate,
        double[] times,
        CancellationToken cancellation
    )
    {
        List<double> edges =
        [
            1.5 * times[0] - 0.5 * times[1],
            .. times.Skip(1).Zip(times, (time, before) => (time + before) / 2),
        ];
        while (edges[^1] < 1.5 * times[^1] - 0.5 * times[^2] + aheadSeconds || edges.Count <= times.Length)
        {
            edges.Add(edges[^1] + times[^1] - times[^2]);
        }

        // What the plate would read in each interval if the flux stayed at its last value.
        var expected = new double[edges.Count - 1];
        var unit = new double[expected.Length];
        var flux = new double[plate.Length];
        for (var n = 0; n < flux.Length; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            double fit = 0,
                norm = 0,
                ramp = 0;
            for (var i = n; i < unit.Length; i++)
            {
                var later = response.Ramp(edges[i + 1] - edges[n]);
                (unit[i], ramp) = ((later - ramp) / (edges[i + 1] - edges[i]), later);
                if (Math.Min(edges[i + 1], edges[n + 1] + aheadSeconds) - edges[i] is > 0 and var seconds)
                {
                    fit += seconds * unit[i] * (plate[Math.Min(i, plate.Length - 1)] - expected[i]);
                    norm += seconds * unit[i] * unit[i];
                }
            }

            flux[n] = (n == 0 ? 0 : flux[n - 1]) + fit / norm;
            Kernels.Simd.Rows.AddScaled(expected.AsSpan(n), fit / norm, unit.AsSpan(n));
        }

        return flux;
    }
}
