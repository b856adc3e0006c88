using System.Numerics;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>The five <see cref="ScoreSums"/>, for each lane of a pack.</summary>
internal readonly record struct MissSums<TPack, T>(
    TPack Miss,
    TPack Absolute,
    TPack Squared,
    TPack WithFirst,
    TPack WithSecond
)
    where TPack : unmanaged, IPack<TPack, T>
    where T : unmanaged, INumber<T>
{
    /// <summary>Adds a step with a weight of 1 or 0.</summary>
    public static MissSums<TPack, T> Add(MissSums<TPack, T> sums, TPack weight, TPack miss, TPack first, TPack second)
    {
        var counted = weight * miss;
        return new(
            TPack.Fma(weight, miss, sums.Miss),
            TPack.Fma(weight, TPack.Abs(miss), sums.Absolute),
            TPack.Fma(counted, miss, sums.Squared),
            TPack.Fma(counted, first, sums.WithFirst),
            TPack.Fma(counted, second, sums.WithSecond)
        );
    }
}
