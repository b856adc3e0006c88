using System.Numerics;
using ILGPU;
using static SoilHeat.Hpc.Kernels.Ilgpu.DeviceMath;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>The arguments of <see cref="BandKernel"/>.</summary>
/// <param name="Piece">The outputs to read.</param>
/// <param name="Bounds">
/// Two rows of steps: the lowest and highest output are written there or, for counting, the first bin's lower edge and
/// the bins per unit are read.
/// </param>
/// <param name="Counts">[step][bin].</param>
/// <param name="Bins">0 to find the bounds.</param>
internal readonly record struct BandLaunch<T>(Piece<T> Piece, ArrayView<T> Bounds, ArrayView<int> Counts, int Bins)
    where T : unmanaged;

/// <summary>Outputs of some sets at some steps, on the device.</summary>
/// <param name="Values">Set s at step n, counted within the piece, is at s·SetStride + n·StepStride.</param>
/// <param name="Sets">How many.</param>
/// <param name="SetStride">Values from one set to the next.</param>
/// <param name="FirstStep">In the record.</param>
/// <param name="Steps">How many.</param>
/// <param name="StepStride">Values from one step to the next.</param>
internal readonly record struct Piece<T>(
    ArrayView<T> Values,
    int Sets,
    int SetStride,
    int FirstStep,
    int Steps,
    int StepStride
)
    where T : unmanaged;

/// <summary>Either pass of a <see cref="StepHistogram"/>, one step per thread, so that no count is contended.</summary>
internal static class BandKernel
{
    public static void Run<T>(BandLaunch<T> job)
        where T : unmanaged, INumber<T>
    {
        var piece = job.Piece;
        var step = Grid.GlobalIndex.X;
        if (step >= piece.Steps)
        {
            return;
        }

        var outputs = piece.Values.SubView(step * piece.StepStride);
        if (job.Bins == 0)
        {
            var low = outputs[0];
            var high = low;
            for (var set = 1; set < piece.Sets; set++)
            {
                var output = outputs[set * piece.SetStride];
                low = Min(low, output);
                high = Max(high, output);
            }

            job.Bounds[step] = low;
            job.Bounds[piece.Steps + step] = high;
            return;
        }

        var counts = job.Counts.SubView(step * job.Bins);
        for (var bin = 0; bin < job.Bins; bin++)
        {
            counts[bin] = 0;
        }

        // Max takes NaN to the first bin.
        var edge = job.Bounds[step];
        var binsPerUnit = job.Bounds[piece.Steps + step];
        var lastBin = Real<T>(job.Bins - 1);
        for (var set = 0; set < piece.Sets; set++)
        {
            var place = (outputs[set * piece.SetStride] - edge) * binsPerUnit;
            counts[Truncate(Min(Max(place, default), lastBin))]++;
        }
    }
}
