using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc;

/// <summary>One series' daily wave against another's, over the days that both have. Strong days count most.</summary>
/// <param name="Days">Windows in common. With none, the rest is NaN.</param>
/// <param name="Ratio">The least-squares factor from the reference's wave to the series'.</param>
/// <param name="Coherence">The share of the series' wave that this factor explains, from 0 to 1.</param>
/// <param name="Amplitude">The series' own, as a root mean square.</param>
/// <param name="MeanExcess">Its mean less the reference's.</param>
internal sealed record WaveComparison(int Days, Complex Ratio, double Coherence, double Amplitude, double MeanExcess)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WaveComparison Of(WindowedWave[] series, WindowedWave[] reference)
    {
        var days = 0;
        var cross = Complex.Zero;
        var power = 0.0;
        var referencePower = 0.0;
        var excess = 0.0;
        for (var day = 0; day < series.Length; day++)
        {
            var difference = series[day].Mean - reference[day].Mean;
            if (double.IsFinite(difference))
            {
                days++;
                cross += series[day].Wave * Complex.Conjugate(reference[day].Wave);
                power += Power(series[day].Wave);
                referencePower += Power(reference[day].Wave);
                excess += difference;
            }
        }

        var coherence = Power(cross) / (power * referencePower);
        return new(days, cross / referencePower, coherence, Math.Sqrt(power / days), excess / days);
    }

    private static double Power(Complex wave) => wave.Real * wave.Real + wave.Imaginary * wave.Imaginary;
}
