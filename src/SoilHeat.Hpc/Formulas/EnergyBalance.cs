using System.Numerics;
using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// The surface energy balance, in W/m². Net radiation and soil heat flux are positive downward, and sensible and
/// latent heat upward. NaN gives NaN.
/// </summary>
public static class EnergyBalance
{
    private const double StefanBoltzmann = 5.670374419e-8;

    /// <summary>The energy that the measured fluxes leave unexplained: Rn − G0 − H − LE.</summary>
    public static double Residual(double netRadiation, double sensibleHeat, double latentHeat, double soilHeatFlux) =>
        netRadiation - soilHeatFlux - sensibleHeat - latentHeat;

    /// <inheritdoc cref="Residual(double, double, double, double)"/>
    public static void Residual(
        ReadOnlySpan<double> netRadiation,
        ReadOnlySpan<double> sensibleHeat,
        ReadOnlySpan<double> latentHeat,
        ReadOnlySpan<double> soilHeatFlux,
        Span<double> result
    )
    {
        var turbulent = new double[sensibleHeat.Length];
        Guard.Length<double>(result, netRadiation.Length);
        TensorPrimitives.Add(sensibleHeat, latentHeat, turbulent);
        TensorPrimitives.Subtract(netRadiation, soilHeatFlux, result);
        TensorPrimitives.Subtract(result, turbulent, result);
    }

    /// <summary>
    /// The surface's temperature from long-wave radiation, K, by the Stefan–Boltzmann law (Yang and Wang 2008).
    /// </summary>
    /// <param name="longwaveOut">From 0 to 5000, and no less than what the surface reflects.</param>
    /// <param name="longwaveIn">From 0 to 5000.</param>
    /// <param name="emissivity">From 0.01 to 1.</param>
    public static double SurfaceTemperatureKelvin(double longwaveOut, double longwaveIn, double emissivity = 0.98)
    {
        var kelvin = 0.0;
        SurfaceTemperatureKelvin([longwaveOut], [longwaveIn], new Span<double>(ref kelvin), emissivity);
        return kelvin;
    }

    /// <inheritdoc cref="SurfaceTemperatureKelvin(double, double, double)"/>
    /// <param name="longwaveOut">From 0 to 5000, and no less than what the surface reflects.</param>
    /// <param name="longwaveIn">From 0 to 5000.</param>
    /// <param name="result">Receives one value per step.</param>
    /// <param name="emissivity">From 0.01 to 1.</param>
    public static void SurfaceTemperatureKelvin(
        ReadOnlySpan<double> longwaveOut,
        ReadOnlySpan<double> longwaveIn,
        Span<double> result,
        double emissivity = 0.98
    )
    {
        Guard.Within(emissivity, 0.01, 1, "");
        Guard.Length(longwaveIn, longwaveOut.Length);
        Readings.Within(longwaveOut, 0, 5000, "W/m²");
        Readings.Within(longwaveIn, 0, 5000, "W/m²");

        // What the surface emits, L↑ − (1 − ε)·L↓, is ε·σ·T⁴.
        Readings.Map(longwaveOut, longwaveIn, result, (up, down) => up - (1 - emissivity) * down);
        Readings.Within(result, 0, 5000, "W/m²", "longwaveOut less its reflected part");
        Readings.Map(result, result, result, (emitted, _) =>
            Vector.SquareRoot(Vector.SquareRoot(emitted / (emissivity * StefanBoltzmann)))
        );
    }
}
