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
