using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// Uniform soil under a temperature wave that has always been there. Results are waves: evaluate them with
/// <see cref="Wave.At(double)"/>. A missing soil property gives a wave of NaN.
/// </summary>
public static class PeriodicSoil
{
    /// <summary>The temperature wave at depth, about the same mean.</summary>
    /// <param name="temperature">The wave at the upper level, K.</param>
    /// <param name="depthMetres">Distance below that level; negative for above it.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    public static Wave TemperatureAt(Wave temperature, double depthMetres, double diffusivity)
    {
        Guard.Finite(depthMetres, "m");
        var lag = depthMetres / ThermalDiffusivity.DampingDepth(diffusivity, temperature.PeriodSeconds);
        return temperature with
        {
            Amplitude = temperature.Amplitude * Math.Exp(-lag),
            PhaseRadians = temperature.PhaseRadians - lag,
        };
    }

    /// <summary>
    /// The flux wave at depth, W/m², positive downward (Gao et al. 2010). It leads the temperature there by π/4.
    /// </summary>
    /// <param name="temperature">The wave at the upper level, K.</param>
    /// <param name="depthMetres">Distance below that level; negative for above it.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0.</param>
    public static Wave FluxAt(Wave temperature, double depthMetres, double diffusivity, double conductivity)
    {
        var there = TemperatureAt(temperature, depthMetres, diffusivity);
        Readings.Positive(conductivity, "W/m/K");
        var admittance = conductivity * Math.Sqrt(there.AngularFrequency / diffusivity);
        return there with { Amplitude = admittance * there.Amplitude, PhaseRadians = there.PhaseRadians + Math.PI / 4 };
    }

    /// <summary>
    /// The harmonic method (Heusinkveld et al. 2004): the summed flux of several temperature waves, W/m².
    /// </summary>
    /// <param name="harmonics">The waves at the upper level, K, each with its own period.</param>
    /// <param name="depthMetres">Distance below that level; negative for above it.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="timeSeconds">Time since t = 0.</param>
    public static double HarmonicFlux(
        IReadOnlyList<Wave> harmonics,
        double depthMetres,
        double diffusivity,
        double conductivity,
        double timeSeconds
    ) => harmonics.Sum(wave => FluxAt(wave, depthMetres, diffusivity, conductivity).At(timeSeconds));

    /// <inheritdoc cref="HarmonicFlux(IReadOnlyList{Wave}, double, double, double, double)"/>
    /// <param name="harmonics">The waves at the upper level, K, each with its own period.</param>
    /// <param name="depthMetres">Distance below that level; negative for above it.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="timesSeconds">Times since t = 0.</param>
    /// <param name="result">Receives one value per time. It must not overlap the times.</param>
    public static void HarmonicFlux(
        IReadOnlyList<Wave> harmonics,
        double depthMetres,
        double diffusivity,
        double conductivity,
        ReadOnlySpan<double> timesSeconds,
        Span<double> result
    )
    {
        Guard.Length<double>(result, timesSeconds.Length);
        ConductionPlan.RequireApart(timesSeconds, result);
        var term = new double[result.Length];
        result.Clear();
        foreach (var wave in harmonics)
        {
            FluxAt(wave, depthMetres, diffusivity, conductivity).At(timesSeconds, term);
            TensorPrimitives.Add(result, term, result);
        }
    }

    /// <summary>
    /// Leuning's method: a plate's flux scaled to another depth, W/m². It corrects the amplitude but not the phase.
    /// </summary>
    /// <param name="plateFlux">W/m².</param>
    /// <param name="plateDepthMetres">At least 0.</param>
    /// <param name="targetDepthMetres">At least 0.</param>
    /// <param name="dampingDepthMetres">Above 0.</param>
    public static double LeuningFlux(
        double plateFlux,
        double plateDepthMetres,
        double targetDepthMetres,
        double dampingDepthMetres
    )
    {
        Guard.AtLeast(plateDepthMetres, 0, "m");
        Guard.AtLeast(targetDepthMetres, 0, "m");
        Readings.Positive(dampingDepthMetres, "m");
        return plateFlux * Math.Exp((plateDepthMetres - targetDepthMetres) / dampingDepthMetres);
    }

    /// <inheritdoc cref="LeuningFlux(double, double, double, double)"/>
    /// <param name="plateFlux">W/m².</param>
    /// <param name="plateDepthMetres">At least 0.</param>
    /// <param name="targetDepthMetres">At least 0.</param>
    /// <param name="dampingDepthMetres">Above 0.</param>
    /// <param name="result">Receives one value per step.</param>
    public static void LeuningFlux(
        ReadOnlySpan<double> plateFlux,
        double plateDepthMetres,
        double targetDepthMetres,
        double dampingDepthMetres,
        Span<double> result
    )
    {
        var gain = LeuningFlux(1, plateDepthMetres, targetDepthMetres, dampingDepthMetres);
        TensorPrimitives.Multiply(plateFlux, gain, result);
    }
}
