using System.Numerics;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>How tightly soil holds its water.</summary>
public static class WaterRetention
{
    /// <summary>
    /// pF, the common logarithm of the suction in centimetres, by Clapp and Hornberger (1978). It is infinite in dry soil.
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
        var saturated = Math.Log10(
            100 * Guard.Positive(Math.Abs(saturatedSuctionMetres), "m", nameof(saturatedSuctionMetres))
        );
        var slope = Guard.Positive(poreSizeIndex, "") / Math.Log(10);
        RequirePorosity(porosity);
        return water => Vector.Create(saturated) - slope * Vector.Log(Vector.Min(water / porosity, Vector<double>.One));
    }

    internal static double RequirePorosity(double porosity) => Guard.Within(porosity, 0.01, 0.99, "m³/m³");
}
