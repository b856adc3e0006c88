using System.Numerics;

namespace SoilHeat.Hpc;

/// <summary>A property of one unfrozen soil as a function of its water content. Immutable and thread-safe.</summary>
public sealed class MoistureCurve
{
    private readonly Func<Vector<double>, Vector<double>, Vector<double>> _formula;

    internal MoistureCurve(Func<Vector<double>, Vector<double>> formula) =>
        _formula = (water, _) => Vector.ConditionalSelect(Vector.IsNaN(water), water, formula(water));

    /// <summary>The property, in the unit that the curve's maker states; NaN for NaN.</summary>
    /// <param name="waterContent">Volumetric, m³/m³, from 0 to 1.</param>
    public double At(double waterContent)
    {
        var result = 0.0;
        At([waterContent], new Span<double>(ref result));
        return result;
    }

    /// <summary>The property at each water content; NaN for NaN.</summary>
    /// <param name="waterContent">Volumetric, m³/m³, from 0 to 1.</param>
    /// <param name="result">Receives one value for each. It may be the input.</param>
    public void At(ReadOnlySpan<double> waterContent, Span<double> result)
    {
        Readings.Within(waterContent, 0, 1, "m³/m³");
        Readings.Map(waterContent, waterContent, result, _formula);
    }
}
