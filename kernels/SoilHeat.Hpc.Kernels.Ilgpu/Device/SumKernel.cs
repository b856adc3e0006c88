using System.Numerics;
using ILGPU;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>The arguments of <see cref="SumKernel"/>.</summary>
/// <param name="Parts">[tile][sum].</param>
/// <param name="Totals">Each sum so far, and after those what rounding has added to each.</param>
/// <param name="Sums">Five for each set.</param>
/// <param name="Tiles">Parts of each sum.</param>
internal readonly record struct SumLaunch<T>(ArrayView<T> Parts, ArrayView<T> Totals, int Sums, int Tiles)
    where T : unmanaged;

/// <summary>
/// Adds up tiles, one sum per thread. It goes in order, so that a total does not depend on the launches, and by Kahan's
/// rule, so that floats do not drift.
/// </summary>
internal static class SumKernel
{
    public const int SumsPerSet = 5;

    public static void Run<T>(SumLaunch<T> job)
        where T : unmanaged, INumber<T>
    {
        var sum = Grid.GlobalIndex.X;
        if (sum >= job.Sums)
        {
            return;
        }

        var total = job.Totals[sum];
        var excess = job.Totals[job.Sums + sum];
        for (var tile = 0; tile < job.Tiles; tile++)
        {
            var part = job.Parts[tile * job.Sums + sum] - excess;
            var next = total + part;
            excess = next - total - part;
            total = next;
        }

        job.Totals[sum] = total;
        job.Totals[job.Sums + sum] = excess;
    }
}
