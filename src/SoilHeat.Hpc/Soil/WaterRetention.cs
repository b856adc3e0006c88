using System.Numerics;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>How tightly soil holds its water.</summary>
public static class WaterRetention
{
    /// <summary>
    /// pF, the common logarithm of the suction in centimetres, by Clapp and Hornberger (1978). It is infinite in dry
    /// soil.
    /// </summary>
    /// <param name="porosity">m³/m³, from 0.01 to 0.99.</param>
    /// <param name="saturatedSuctionMetres">Suction at saturation, of either sign, not 0.</param>
    /// <param name="poreSizeIndex">The exponent b, above 0; about 4 for sand and 11 for clay.</param>
    public static MoistureCurve Pf(double porosity, double saturatedSuctionMetres, double poreSizeIndex) =>
        new(PfFormula(porosity, saturatedSuctionMetres, poreSizeIndex));

    internal static Func<Vector<double>, Vector<double>> PfFormula(
        double porosity,
        double saturatedSuctionMetres,
        double poreSizeIndex
    )
    {
        var suctionMetres = Math.Abs(saturatedSuctionMetres);
        Guard.Positive(suctionMetres, "m", nameof(saturatedSuctionMetres));
        Guard.Positive(poreSizeIndex, "");
        RequirePorosity(porosity);

        // pF = log10(100·|ψs|) − b·log10(θ/θs).
        var atSaturation = Math.Log10(100 * suctionMetres);
        var slope = poreSizeIndex / Math.Log(10);
        return water =>
        {
            var saturation = Vector.Min(water / porosity, Vector<double>.One);
            return Vector.Create(atSaturation) - slope * Vector.Log(saturation);
        };
    }

    internal static double RequirePorosity(double porosity) => Guard.Within(porosity, 0.01, 0.99, "m³/m³");
}
