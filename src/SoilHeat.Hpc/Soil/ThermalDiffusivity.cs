using System.Numerics;
using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>Thermal diffusivity, m²/s, and the damping depth that follows from it.</summary>
public static class ThermalDiffusivity
{
    /// <summary>
    /// The fit of Gao et al. (2017) to one site: (0.69 + exp(3.06·(θ − 0.26)))·1e-7. With
    /// <see cref="ThermalConductivity.Gao2017"/> it implies a heat capacity above water's, so it is no default.
    /// </summary>
    public static MoistureCurve Gao2017() =>
        new(water => 1e-7 * (Vector.Create(0.69) + Vector.Exp(3.06 * (water - Vector.Create(0.26)))));

    /// <summary>Conductivity over heat capacity; NaN for NaN.</summary>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="heatCapacity">J/m³/K, above 0.</param>
    public static double FromHeatCapacity(double conductivity, double heatCapacity)
    {
        Readings.Positive(conductivity, "W/m/K");
        Readings.Positive(heatCapacity, "J/m³/K");
        return conductivity / heatCapacity;
    }

    /// <inheritdoc cref="FromHeatCapacity(double, double)"/>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="heatCapacity">J/m³/K, above 0.</param>
    /// <param name="result">Receives one value per pair.</param>
    public static void FromHeatCapacity(
        ReadOnlySpan<double> conductivity,
        ReadOnlySpan<double> heatCapacity,
        Span<double> result
    )
    {
        Readings.Positive(conductivity, "W/m/K");
        Readings.Positive(heatCapacity, "J/m³/K");
        TensorPrimitives.Divide(conductivity, heatCapacity, result);
    }

    /// <summary>The diffusivity that has a given damping depth; NaN for NaN.</summary>
    /// <param name="dampingDepthMetres">Above 0.</param>
    /// <param name="periodSeconds">Period of the wave, above 0.</param>
    public static double FromDampingDepth(double dampingDepthMetres, double periodSeconds = 86400)
    {
        Readings.Positive(dampingDepthMetres, "m");
        Guard.Positive(periodSeconds, "s");
        return Math.PI * Math.Pow(dampingDepthMetres, 2) / periodSeconds;
    }

    /// <summary>
    /// √(2κ/ω), m: the depth over which a wave shrinks by a factor of e and falls a radian behind. NaN for NaN.
    /// </summary>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="periodSeconds">Period of the wave, above 0.</param>
    public static double DampingDepth(double diffusivity, double periodSeconds = 86400)
    {
        Readings.Positive(diffusivity, "m²/s");
        Guard.Positive(periodSeconds, "s");
        return Math.Sqrt(diffusivity * periodSeconds / Math.PI);
    }

    /// <summary>
    /// The damping depth, m, from a temperature wave's amplitude at two depths (Leuning's method). NaN for NaN.
    /// </summary>
    /// <param name="depthMetres">One depth, at least 0.</param>
    /// <param name="amplitude">The amplitude there, K, above 0.</param>
    /// <param name="otherDepthMetres">Another depth, above or below it.</param>
    /// <param name="otherAmplitude">The amplitude there, K, above 0. The deeper wave must be the smaller.</param>
    public static double DampingDepthFromAmplitudes(
        double depthMetres,
        double amplitude,
        double otherDepthMetres,
        double otherAmplitude
    )
    {
        Readings.Positive(amplitude, "K");
        Readings.Positive(otherAmplitude, "K");
        Guard.AtLeast(otherDepthMetres, 0, "m");
        Guard.AtLeast(depthMetres, 0, "m");

        var decay = Math.Log(amplitude / otherAmplitude);
        var distance = otherDepthMetres - depthMetres;
        if (decay * distance <= 0)
        {
            throw Guard.Refuse(
                nameof(otherAmplitude),
                otherAmplitude,
                "K",
                "at another depth, and the smaller amplitude must be the deeper one"
            );
        }

        return distance / decay;
    }
}
