using System.Numerics;
using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>A sine wave, amplitude·sin(2π·t/period + phase). A positive phase advances the peak.</summary>
/// <param name="Amplitude">In the unit of the quantity that it describes.</param>
/// <param name="PhaseRadians">The phase at t = 0.</param>
/// <param name="PeriodSeconds">The period, above 0; one day by default.</param>
public sealed record Wave(double Amplitude, double PhaseRadians = 0, double PeriodSeconds = 86400)
{
    /// <summary>ω = 2π/period, rad/s.</summary>
    public double AngularFrequency => Math.Tau / Guard.Positive(PeriodSeconds, "s");

    /// <summary>
    /// The harmonics of one period of evenly spaced values, the first of which is at t = 0. The mean is left out.
    /// </summary>
    /// <param name="values">One whole period. NaN gives waves of NaN.</param>
    /// <param name="count">Harmonics to fit, from 1 to fewer than half the values.</param>
    /// <param name="periodSeconds">Above 0.</param>
    public static Wave[] Harmonics(ReadOnlySpan<double> values, int count, double periodSeconds = 86400)
    {
        Guard.Within(count, 1, (values.Length - 1) / 2, "harmonics");
        Guard.Positive(periodSeconds, "s");
        var waves = new Wave[count];
        for (var k = 1; k <= count; k++)
        {
            Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * k / values.Length);
            Complex sum = 0;
            for (var n = values.Length - 1; n >= 0; n--)
            {
                sum = sum * turn + values[n];
            }

            waves[k - 1] = new(
                2 * sum.Magnitude / values.Length,
                Math.Atan2(sum.Real, sum.Imaginary),
                periodSeconds / k
            );
        }

        return waves;
    }

    /// <summary>The wave's value; NaN for NaN.</summary>
    /// <param name="timeSeconds">Time since t = 0.</param>
    public double At(double timeSeconds) => Amplitude * Math.Sin(AngularFrequency * timeSeconds + PhaseRadians);

    /// <summary>The wave's value at each time.</summary>
    /// <param name="timesSeconds">Times since t = 0.</param>
    /// <param name="result">Receives one value per time.</param>
    public void At(ReadOnlySpan<double> timesSeconds, Span<double> result)
    {
        Guard.Length<double>(result, timesSeconds.Length);
        TensorPrimitives.Multiply(timesSeconds, AngularFrequency, result);
        TensorPrimitives.Add(result, PhaseRadians, result);
        TensorPrimitives.Sin(result, result);
        TensorPrimitives.Multiply(result, Amplitude, result);
    }
}
