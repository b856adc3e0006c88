using System.Numerics;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>A round heat flux plate, which bends the flow of heat unless it conducts just as the soil does.</summary>
/// <param name="ThicknessMetres">Above 0, and at most half the diameter.</param>
/// <param name="DiameterMetres">Above 0.</param>
/// <param name="Conductivity">The plate's own, W/m/K, above 0.</param>
public sealed record FluxPlate(double ThicknessMetres, double DiameterMetres, double Conductivity)
{
    /// <summary>Philip's (1961) correction: the flux in undisturbed soil, W/m². NaN gives NaN.</summary>
    /// <param name="measuredFlux">What the plate reads, W/m².</param>
    /// <param name="soilConductivity">W/m/K, above 0.</param>
    public double TrueFlux(double measuredFlux, double soilConductivity)
    {
        var flux = 0.0;
        TrueFlux([measuredFlux], [soilConductivity], new Span<double>(ref flux));
        return flux;
    }

    /// <inheritdoc cref="TrueFlux(double, double)"/>
    /// <param name="measuredFlux">What the plate reads, W/m².</param>
    /// <param name="soilConductivity">At each step, W/m/K, above 0.</param>
    /// <param name="result">Receives one value per step.</param>
    public void TrueFlux(ReadOnlySpan<double> measuredFlux, ReadOnlySpan<double> soilConductivity, Span<double> result)
    {
        Guard.Positive(ThicknessMetres, "m");
        Guard.Positive(DiameterMetres, "m");
        Guard.Within(ThicknessMetres, 0, DiameterMetres / 2, "m");
        Guard.Positive(Conductivity, "W/m/K");
        Guard.Length(soilConductivity, measuredFlux.Length);
        Readings.Positive(soilConductivity, "W/m/K");

        // true/measured = 1 − shape·(1 − λsoil/λplate).
        var shape = 1.92 * ThicknessMetres / DiameterMetres;
        Readings.Map(measuredFlux, soilConductivity, result, (flux, soil) =>
            flux * (Vector.Create(1 - shape) + shape / Conductivity * soil)
        );
    }
}
