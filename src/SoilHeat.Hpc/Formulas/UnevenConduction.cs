using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// <see cref="Conduction"/> for unevenly spaced times, by direct sums: time grows with the square of the record's
/// length. Times are in seconds and must rise. A missing value makes every result that depends on it missing.
/// </summary>
public static class UnevenConduction
{
    // The order of the erfc integral in the response to a ramp.
    private const int HalfOrder = 1;
    private const int FluxOrder = 2;
    private const int TemperatureOrder = 3;

    /// <summary>
    /// Samples of the surface flux, W/m², joined by straight lines, to the flux at depth at the same instants.
    /// </summary>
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
    ) => Convolve(Response(FluxOrder, depthMetres, diffusivity), 1, surfaceFlux, timesSeconds, cancellation);

    /// <summary>
    /// Samples of the surface flux, W/m², joined by straight lines, to the temperature rise at depth, K.
    /// </summary>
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
    )
    {
        var response = Response(TemperatureOrder, depthMetres, diffusivity);
        Guard.Positive(conductivity, "W/m/K");
        return Convolve(response, Math.Sqrt(diffusivity) / conductivity, surfaceFlux, timesSeconds, cancellation);
    }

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
    )
    {
        var response = Response(HalfOrder, 0, diffusivity);
        Guard.Positive(conductivity, "W/m/K");
        return Convolve(response, conductivity / Math.Sqrt(diffusivity), temperature, timesSeconds, cancellation);
    }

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

        var shortestSeconds = double.PositiveInfinity;
        for (var n = 1; n < timesSeconds.Length; n++)
        {
            shortestSeconds = Math.Min(shortestSeconds, timesSeconds[n] - timesSeconds[n - 1]);
        }

        // The plan for even steps checks the other arguments and the scheme's limit.
        var shortest = TimeSpan.FromSeconds(shortestSeconds);
        var even = ConductionPlan.FluxAbovePlate(plateDepthMetres, targetDepthMetres, diffusivity, shortest, scheme);
        var response = Response(FluxOrder, plateDepthMetres - targetDepthMetres, diffusivity);
        if (even.Filter.Kind == FilterKind.Trapezoid)
        {
            return Trapezoid(response, plateFlux, timesSeconds, cancellation);
        }

        var aheadSeconds = even.Filter.LookAhead / response.Fourier;
        return LookAhead(response, aheadSeconds, plateFlux, timesSeconds, cancellation);
    }

    // With steps of one second, the Fourier number is κ/z².
    private static HeatResponse Response(int order, double depthMetres, double diffusivity)
    {
        Guard.Positive(diffusivity, "m²/s");
        Guard.AtLeast(depthMetres, 0, "m");
        return new(order, diffusivity / Math.Pow(depthMetres, 2));
    }

    // y[n] = x[0]·Step(t[n] − t[0]) + Σ slope[j]·(Ramp(t[n] − t[j−1]) − Ramp(t[n] − t[j])), over the lines between
    // samples. The half-order integral starts from soil at x[0], so it has no first term.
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
            var age = timesSeconds[n] - timesSeconds[0];
            var sum = 0.0;
            var ramp = response.Ramp(age);
            for (var j = 1; j <= n; j++)
            {
                var later = response.Ramp(timesSeconds[n] - timesSeconds[j]);
                var slope = (values[j] - values[j - 1]) / (timesSeconds[j] - timesSeconds[j - 1]);
                sum += slope * (ramp - later);
                ramp = later;
            }

            var firstStep = response.RampOrder == HalfOrder ? 0 : response.Step(age);
            result[n] = scale * (sum + values[0] * firstStep);
        }

        return result;
    }

    // 2·Gz[n] = Σ (G[j] + G[j−1])·(Step(t[n] − t[j−1]) − Step(t[n] − t[j])) for j up to n, solved for G[n].
    private static double[] Trapezoid(
        HeatResponse response,
        ReadOnlySpan<double> plate,
        ReadOnlySpan<double> times,
        CancellationToken cancellation
    )
    {
        var flux = new double[plate.Length];
        for (var n = 1; n < flux.Length; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            var history = 0.0;
            var step = response.Step(times[n] - times[0]);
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

    // G[n] = G[n−1] + Σ s·unit·(Gz − expected) / Σ s·unit², over the intervals that the look-ahead covers for s
    // seconds.   expected: what the plate would read in each interval if the flux stayed at its last value.   unit:
    // what it would read there of a rise by 1 at the start of interval n.
    private static double[] LookAhead(
        HeatResponse response,
        double aheadSeconds,
        ReadOnlySpan<double> plate,
        ReadOnlySpan<double> times,
        CancellationToken cancellation
    )
    {
        var edges = IntervalEdges(times, aheadSeconds);
        var expected = new double[edges.Count - 1];
        var unit = new double[expected.Length];
        var flux = new double[plate.Length];
        for (var n = 0; n < flux.Length; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            var fit = 0.0;
            var norm = 0.0;
            var ramp = 0.0;
            for (var i = n; i < unit.Length; i++)
            {
                var later = response.Ramp(edges[i + 1] - edges[n]);
                unit[i] = (later - ramp) / (edges[i + 1] - edges[i]);
                ramp = later;
                var seconds = Math.Min(edges[i + 1], edges[n + 1] + aheadSeconds) - edges[i];
                if (seconds > 0)
                {
                    fit += seconds * unit[i] * (plate[Math.Min(i, plate.Length - 1)] - expected[i]);
                    norm += seconds * unit[i] * unit[i];
                }
            }

            var rise = fit / norm;
            flux[n] = (n == 0 ? 0 : flux[n - 1]) + rise;
            VectorMath.AddScaled(expected.AsSpan(n), rise, unit.AsSpan(n));
        }

        return flux;
    }

    // Each stamp stands for the time that is nearest to it. The last step repeats for as long as the look-ahead needs.
    private static List<double> IntervalEdges(ReadOnlySpan<double> times, double aheadSeconds)
    {
        List<double> edges = [1.5 * times[0] - 0.5 * times[1]];
        for (var n = 1; n < times.Length; n++)
        {
            edges.Add((times[n] + times[n - 1]) / 2);
        }

        var end = 1.5 * times[^1] - 0.5 * times[^2] + aheadSeconds;
        while (edges[^1] < end || edges.Count <= times.Length)
        {
            edges.Add(edges[^1] + times[^1] - times[^2]);
        }

        return edges;
    }
}
