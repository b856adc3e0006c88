using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// One-line calls for one series. Each makes the <see cref="ConductionPlan"/> of the same name and runs it.
/// </summary>
public static class Conduction
{
    /// <inheritdoc cref="ConductionPlan.SurfaceFlux"/>
    /// <returns>The flux at the surface, W/m², for each finite value of <c>plateFlux</c>.</returns>
    public static double[] SurfaceFlux(
        ReadOnlySpan<double> plateFlux,
        double plateDepthMetres,
        double diffusivity,
        TimeSpan step,
        RecursionScheme? scheme = null,
        EngineOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        ConductionPlan
            .SurfaceFlux(plateDepthMetres, diffusivity, step, scheme, Fit(options, plateFlux))
            .Run(plateFlux, cancellation);

    /// <inheritdoc cref="ConductionPlan.FluxAbovePlate"/>
    /// <returns>The flux at the target depth, W/m², for each finite value of <c>plateFlux</c>.</returns>
    public static double[] FluxAbovePlate(
        ReadOnlySpan<double> plateFlux,
        double plateDepthMetres,
        double targetDepthMetres,
        double diffusivity,
        TimeSpan step,
        RecursionScheme? scheme = null,
        EngineOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        ConductionPlan
            .FluxAbovePlate(plateDepthMetres, targetDepthMetres, diffusivity, step, scheme, Fit(options, plateFlux))
            .Run(plateFlux, cancellation);

    /// <inheritdoc cref="ConductionPlan.FluxAtDepth"/>
    /// <returns>The flux at depth, W/m², for each finite value of <c>surfaceFlux</c>.</returns>
    public static double[] FluxAtDepth(
        ReadOnlySpan<double> surfaceFlux,
        double depthMetres,
        double diffusivity,
        TimeSpan step,
        Sampling sampling = Sampling.IntervalMeans,
        EngineOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        ConductionPlan
            .FluxAtDepth(depthMetres, diffusivity, step, sampling, Fit(options, surfaceFlux))
            .Run(surfaceFlux, cancellation);

    /// <inheritdoc cref="ConductionPlan.TemperatureRise"/>
    /// <returns>The rise above the initial temperature, K, for each finite value of <c>surfaceFlux</c>.</returns>
    public static double[] TemperatureRise(
        ReadOnlySpan<double> surfaceFlux,
        double depthMetres,
        double diffusivity,
        double conductivity,
        TimeSpan step,
        Sampling sampling = Sampling.IntervalMeans,
        EngineOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        ConductionPlan
            .TemperatureRise(depthMetres, diffusivity, conductivity, step, sampling, Fit(options, surfaceFlux))
            .Run(surfaceFlux, cancellation);

    /// <inheritdoc cref="ConductionPlan.HalfOrderFlux"/>
    /// <returns>The flux at the sensor's depth, W/m², for each finite value of <c>temperature</c>.</returns>
    public static double[] HalfOrderFlux(
        ReadOnlySpan<double> temperature,
        double diffusivity,
        double conductivity,
        TimeSpan step,
        EngineOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        ConductionPlan
            .HalfOrderFlux(diffusivity, conductivity, step, Fit(options, temperature))
            .Run(temperature, cancellation);

    /// <summary>
    /// The Green's function of Wang and Bou-Zeid (2012), m. Times flux/conductivity, it is the temperature rise under a
    /// constant surface flux that starts at t = 0: the response to a step, not to an impulse.
    /// </summary>
    /// <param name="depthMetres">At least 0.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="timeSeconds">The result is 0 up to t = 0, and NaN for NaN.</param>
    public static double StepResponse(double depthMetres, double diffusivity, double timeSeconds)
    {
        var response = HeatResponse.InSeconds(HeatResponse.TemperatureOrder, depthMetres, diffusivity);
        return double.IsNaN(timeSeconds) ? timeSeconds : Math.Sqrt(diffusivity) * response.Step(timeSeconds);
    }

    private static EngineOptions Fit(EngineOptions? options, ReadOnlySpan<double> series) =>
        (options ?? EngineOptions.Default) with
        {
            MaxSamples = Math.Max(1, series.Length),
        };
}
