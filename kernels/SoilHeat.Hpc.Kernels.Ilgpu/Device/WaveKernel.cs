using ILGPU;
using ILGPU.Algorithms;
using SoilHeat.Hpc.Kernels.Planning;
using static SoilHeat.Hpc.Kernels.Ilgpu.DeviceMath;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// A <see cref="WaveTable"/>. Table holds the sine's series, then each octave's polynomial. Values holds times, which
/// the results replace.
/// </summary>
internal readonly record struct WaveLaunch(
    ArrayView<double> Table,
    ArrayView<double> Values,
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

    public static void Run(WaveLaunch job)
    {
        var n = Grid.GlobalIndex.X;
        if (n >= job.Count)
        {
            return;
        }

        var table = job.Table;
        var time = job.Values[n];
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

        job.Values[n] = result;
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
