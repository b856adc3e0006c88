using System.Numerics.Tensors;

namespace SoilHeat.Hpc;

/// <summary>Conversions between W/m², MJ/m²/day and mm/day of evaporation (FAO-56 Eq. 20). NaN gives NaN.</summary>
public static class EnergyUnits
{
    private const double MegajoulesPerWatt = 0.0864;
    private const double MillimetresPerMegajoule = 0.408;

    /// <summary>MJ/m²/day to W/m².</summary>
    public static double MegajoulesToWatts(double megajoules) => megajoules / MegajoulesPerWatt;

    /// <inheritdoc cref="MegajoulesToWatts(double)"/>
    public static void MegajoulesToWatts(ReadOnlySpan<double> megajoules, Span<double> result) =>
        TensorPrimitives.Divide(megajoules, MegajoulesPerWatt, result);

    /// <summary>W/m² to MJ/m²/day.</summary>
    public static double WattsToMegajoules(double watts) => watts * MegajoulesPerWatt;

    /// <inheritdoc cref="WattsToMegajoules(double)"/>
    public static void WattsToMegajoules(ReadOnlySpan<double> watts, Span<double> result) =>
        TensorPrimitives.Multiply(watts, MegajoulesPerWatt, result);

    /// <summary>MJ/m² to the millimetres of water that it would evaporate.</summary>
    public static double MegajoulesToMillimetres(double megajoules) => megajoules * MillimetresPerMegajoule;

    /// <inheritdoc cref="MegajoulesToMillimetres(double)"/>
    public static void MegajoulesToMillimetres(ReadOnlySpan<double> megajoules, Span<double> result) =>
        TensorPrimitives.Multiply(megajoules, MillimetresPerMegajoule, result);

    /// <summary>Millimetres of evaporation to the MJ/m² that it takes.</summary>
    public static double MillimetresToMegajoules(double millimetres) => millimetres / MillimetresPerMegajoule;

    /// <inheritdoc cref="MillimetresToMegajoules(double)"/>
    public static void MillimetresToMegajoules(ReadOnlySpan<double> millimetres, Span<double> result) =>
        TensorPrimitives.Divide(millimetres, MillimetresPerMegajoule, result);
}
