using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>How far calculated values lie from measured ones (Gao et al. 2017). Any NaN makes the score NaN.</summary>
public static class ErrorScores
{
    /// <summary>The root-mean-square error, in the values' unit.</summary>
    /// <param name="calculated">At least one value.</param>
    /// <param name="measured">As many.</param>
    public static double Rmse(ReadOnlySpan<double> calculated, ReadOnlySpan<double> measured)
    {
        var misses = Misses(calculated, measured);
        return Math.Sqrt(TensorPrimitives.SumOfSquares<double>(misses) / misses.Length);
    }

    /// <summary>
    /// The normalised mean error: summed absolute misses over summed absolute measurements, in percent.
    /// </summary>
    /// <param name="calculated">At least one value.</param>
    /// <param name="measured">As many, not all 0.</param>
    public static double NmePercent(ReadOnlySpan<double> calculated, ReadOnlySpan<double> measured)
    {
        var missed = TensorPrimitives.SumOfMagnitudes<double>(Misses(calculated, measured));
        var total = TensorPrimitives.SumOfMagnitudes(measured);
        Readings.Positive(total, "", "The summed magnitude of measured");
        return 100 * missed / total;
    }

    private static double[] Misses(ReadOnlySpan<double> calculated, ReadOnlySpan<double> measured)
    {
        Guard.AtLeast(calculated.Length, 1, "values");
        Guard.Length(measured, calculated.Length);
        var misses = new double[calculated.Length];
        TensorPrimitives.Subtract(calculated, measured, misses);
        return misses;
    }
}
