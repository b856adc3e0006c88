using ILGPU;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>The arguments of <see cref="MixtureKernel{TPack, T}"/>. A block is as many steps as a pack holds.</summary>
internal struct MixtureLaunch<T>
    where T : unmanaged
{
    /// <summary>[row][block][step]. When scoring, the four series of the target are the last rows.</summary>
    public ArrayView<T> Series;

    /// <summary>[row][block]: the middle of a curve's row in that block, and half of its range.</summary>
    public ArrayView<T> Ranges;

    /// <summary>Each set's terms, as <see cref="TermCode"/> lays them out.</summary>
    public ArrayView<int> Wholes;

    /// <inheritdoc cref="Wholes"/>
    public ArrayView<T> Reals;

    /// <summary>The knots of every curve.</summary>
    public ArrayView<T> Knots;

    /// <summary>[set][step] or, when scoring, [tile][sum][set].</summary>
    public ArrayView<T> Output;

    public int Rows;
    public int BlocksPerRow;
    public int Sets;
    public int WholesPerSet;
    public int RealsPerSet;
    public int FirstBlock;
    public int Blocks;
    public int BlocksPerTile;
    public LaneResult Result;
}

/// <summary>
/// A set's terms as two lists, which its threads read from start to end. The lists of 32 sets are interleaved, so that
/// a warp reads one run of memory.
/// <code>
///        wholes                               reals
/// set    terms                                delay
/// term   row, members, whether weighted       its basis, then its weight
/// blend                                       Scale·Blend[k] for each member
/// ladder a curve                              a curve, then Scale
/// curve  First, Second, the first knot        A, B, Origin, Low, High
/// </code>
/// A row is given by its first block. A plain row is a blend of one member, and a ladder has none.
/// </summary>
internal static class TermCode
{
    public const int Interleaved = 32;
    public const int WholesPerTerm = 3;
    public const int WholesPerCurve = 3;
    public const int RealsPerCurve = 5;

    /// <summary>Where a set's list starts.</summary>
    public static int Start(int set, int length) => (set & -Interleaved) * length + (set & (Interleaved - 1));
}
