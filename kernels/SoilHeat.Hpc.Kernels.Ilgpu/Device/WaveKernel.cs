using ILGPU;
using ILGPU.Algorithms;
using SoilHeat.Hpc.Kernels.Planning;
using static SoilHeat.Hpc.Kernels.Ilgpu.DeviceMath;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>The numbers of a <see cref="WaveTable"/> that are not arrays.</summary>
internal readonly record struct WaveLaunch(
    int Count,
    double Period,
    double Phase,
    double Amplitude,
    double PerOnset,
    int HasTransient
);

/// <summary>
/// The response to a sinusoid, one time per thread. It uses its own sine, since ILGPU's is inexact on CUDA.
/// </summary>
internal static class WaveKernel
{
    public const int SineTerms = 9;

    /// <param name="job">The wave.</param>
    /// <param name="table">The sine's series, then each octave's polynomial.</param>
    /// <param name="values">Times, replaced by results.</param>
    public static void Run(WaveLaunch job, ArrayView<double> table, ArrayView<double> values)
    {
        var n = Grid.GlobalIndex.X;
        if (n >= job.Count)
        {
            return;
        }

        var time = values[n];
        var turns = Fma(-XMath.Floor(time / job.Period), job.Period, time) / job.Period + job.Phase;
        turns -= XMath.Floor(turns + 0.5);
        if (turns > 0.25)
        {
            turns = 0.5 - turns;
        }
        else if (turns < -0.25)
        {
            turns = -0.5 - turns;
        }

        // y = Amplitude·sin(2π·turns) + the polynomial of the time's octave, as WaveTable defines them.
        var result = job.Amplitude * turns * Horner(table, 0, SineTerms, turns * turns);
        if (job.HasTransient == 1)
        {
            var age = Interop.FloatAsInt(time * job.PerOnset);
            var octave = (int)((age >> 52) & 0x7FF) - 1023;
            var fromTwoToFour = Interop.IntAsFloat((age & 0xF_FFFF_FFFF_FFFF) | 0x4000_0000_0000_0000);
            result =
                octave < 0
                    ? 0
                    : result + Horner(table, SineTerms + octave * WaveTable.Terms, WaveTable.Terms, fromTwoToFour - 3);
        }

        values[n] = result;
    }

    private static double Horner(ArrayView<double> table, int at, int terms, double x)
    {
        var sum = 0.0;
        for (var i = terms - 1; i >= 0; i--)
        {
            sum = Fma(sum, x, table[at + i]);
        }

        return sum;
    }
}
