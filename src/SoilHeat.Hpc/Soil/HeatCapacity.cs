using System.Numerics;
using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>Models of volumetric heat capacity, J/m³/K.</summary>
public static class HeatCapacity
{
    internal const double YangWangSolids = 2.1e6;
    internal const double RoundedWater = 4.2e6;

    /// <summary>
    /// De Vries (1963): minerals at 2.0, organic matter at 2.5, water at 4.186 and air at 0.00125 MJ/m³/K.
    /// </summary>
    /// <param name="porosity">m³/m³, from 0.01 to 0.99.</param>
    /// <param name="organic">Organic matter, m³ per m³ of soil, from 0 to 1 − porosity.</param>
    public static MoistureCurve DeVries(double porosity, double organic = 0.02)
    {
        WaterRetention.RequirePorosity(porosity);
        var solids = 1 - porosity;
        Guard.Within(organic, 0, solids + 1e-12, "m³/m³");

        var minerals = solids - organic;
        var dry = 2e6 * minerals + 2.5e6 * organic;
        return new(water =>
        {
            var air = Vector.Max(Vector.Create(porosity) - water, Vector<double>.Zero);
            return Vector.Create(dry) + 4.186e6 * water + 1250 * air;
        });
    }

    /// <summary>Solids and water alone, with the values of Wang and Bou-Zeid (2012) by default.</summary>
    /// <param name="porosity">m³/m³, from 0.01 to 0.99.</param>
    /// <param name="solids">Heat capacity of the solids, J/m³/K, above 0.</param>
    /// <param name="water">Heat capacity of water, J/m³/K, above 0.</param>
    public static MoistureCurve Mixture(double porosity, double solids = 1.26e6, double water = RoundedWater)
    {
        WaterRetention.RequirePorosity(porosity);
        Guard.Positive(solids, "J/m³/K");
        Guard.Positive(water, "J/m³/K");

        var dry = (1 - porosity) * solids;
        return new(content => Vector.Create(dry) + water * content);
    }

    /// <summary>Yang and Wang (2008): solids at 2.1 and water at 4.2 MJ/m³/K.</summary>
    /// <param name="porosity">m³/m³, from 0.01 to 0.99.</param>
    public static MoistureCurve YangWang(double porosity) => Mixture(porosity, YangWangSolids);

    /// <summary>Conductivity over diffusivity; NaN for NaN.</summary>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    public static double FromDiffusivity(double conductivity, double diffusivity)
    {
        Readings.Positive(conductivity, "W/m/K");
        Readings.Positive(diffusivity, "m²/s");
        return conductivity / diffusivity;
    }

    /// <inheritdoc cref="FromDiffusivity(double, double)"/>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="diffusivity">m²/s, above 0.</param>
    /// <param name="result">Receives one value per pair.</param>
    public static void FromDiffusivity(
        ReadOnlySpan<double> conductivity,
        ReadOnlySpan<double> diffusivity,
        Span<double> result
    )
    {
        Readings.Positive(conductivity, "W/m/K");
        Readings.Positive(diffusivity, "m²/s");
        TensorPrimitives.Divide(conductivity, diffusivity, result);
    }
}
