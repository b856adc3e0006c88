using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// The exact response of uniform soil at rest to a sinusoidal flux that starts at t = 0, transient included
/// (Wang and Bou-Zeid 2012). Plans are immutable and thread-safe.
/// </summary>
public sealed class SinusoidPlan
{
    private readonly WavePlan _plan;
    private readonly Backend _backend;

    private SinusoidPlan(Wave flux, double distance, double diffusivity, double? conductivity, EngineOptions? options)
    {
        options ??= EngineOptions.Default;
        var wavenumber = Math.Sqrt(flux.AngularFrequency / Guard.Positive(diffusivity, "m²/s"));
        var scale = Guard.Finite(flux.Amplitude, "W/m²") / (conductivity * wavenumber ?? 1);
        _plan = new WavePlan(
            conductivity is not null,
            distance * wavenumber,
            Guard.Finite(flux.PhaseRadians, "rad"),
            flux.PeriodSeconds,
            scale,
            options.Tolerance
        );
        _backend = options.Backend;
    }

    /// <summary>The flux at depth, W/m². This is WBZ12-S when the depth is the distance between two levels.</summary>
    /// <param name="surfaceFlux">The flux at the upper level, W/m², positive downward.</param>
    /// <param name="depthMetres">Distance below that level, from 0 to 1000.</param>
    /// <param name="diffusivity">Thermal diffusivity, m²/s, above 0.</param>
    /// <param name="options">Backend and tolerance; the signal's scale is the amplitude.</param>
    public static SinusoidPlan FluxAtDepth(
        Wave surfaceFlux,
        double depthMetres,
        double diffusivity,
        EngineOptions? options = null
    ) => new(surfaceFlux, Guard.Within(depthMetres, 0, 1000, "m"), diffusivity, null, options);

    /// <summary>The rise above the initial temperature at depth, K.</summary>
    /// <param name="surfaceFlux">The flux at the surface, W/m², positive downward.</param>
    /// <param name="depthMetres">Depth, from 0 to 1000.</param>
    /// <param name="diffusivity">Thermal diffusivity, m²/s, above 0.</param>
    /// <param name="conductivity">Thermal conductivity, W/m/K, above 0.</param>
    /// <param name="options">
    /// Backend and tolerance; the signal's scale is the temperature amplitude at the surface.
    /// </param>
    public static SinusoidPlan TemperatureRise(
        Wave surfaceFlux,
        double depthMetres,
        double diffusivity,
        double conductivity,
        EngineOptions? options = null
    ) =>
        new(
            surfaceFlux,
            Guard.Within(depthMetres, 0, 1000, "m"),
            diffusivity,
            Guard.Positive(conductivity, "W/m/K"),
            options
        );

    /// <summary>Evaluates the response into a new array.</summary>
    /// <param name="timesSeconds">Times in any order, from 0 to 1e9 periods. Sorted times run fastest.</param>
    /// <param name="cancellation">Stops the run.</param>
    public double[] Run(ReadOnlySpan<double> timesSeconds, CancellationToken cancellation = default)
    {
        var output = GC.AllocateUninitializedArray<double>(timesSeconds.Length);
        RunInto(timesSeconds, output, cancellation);
        return output;
    }

    /// <summary>Evaluates the response into the caller's memory.</summary>
    /// <param name="timesSeconds">Times in any order, from 0 to 1e9 periods. Sorted times run fastest.</param>
    /// <param name="output">Receives one value per time. It must not overlap the times.</param>
    /// <param name="cancellation">Stops the run.</param>
    public void RunInto(
        ReadOnlySpan<double> timesSeconds,
        Span<double> output,
        CancellationToken cancellation = default
    )
    {
        Guard.Length<double>(output, timesSeconds.Length);
        ConductionPlan.RequireApart(timesSeconds, output);
        var latest = WavePlan.MaxCycles * _plan.Period;
        var index = VectorMath.FirstOutside(timesSeconds, 0, latest);
        if (index >= 0)
        {
            Guard.Within(timesSeconds[index], 0, latest, "s", $"timesSeconds[{index}]");
        }

        if (!output.IsEmpty)
        {
            _backend.Sinusoid(_plan, timesSeconds, output, cancellation);
        }
    }
}
