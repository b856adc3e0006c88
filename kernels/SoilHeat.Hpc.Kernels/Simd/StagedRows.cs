using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// One stretch of some rows, copied on first use: aligned, padded to whole tiles, and in the loops' precision.
/// Many sets then read it from the first-level cache.
/// </summary>
internal sealed unsafe class StagedRows<TReal> : IDisposable
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    /// <summary>Steps over which a curve keeps to one run of knots. Water content moves little within them.</summary>
    public const int Tile = 128;

    public const int Stretch = 4 * Tile;

    /// <summary>From one row to the next. The extra cache lines keep rows off each other's cache sets.</summary>
    public const int Stride = Stretch + 16;

    private const int Tiles = Stretch / Tile;

    private readonly double[][] _rows;
    private readonly TReal* _values;
    private readonly bool[] _isStaged;
    private readonly bool[] _hasRanges;
    private readonly (double Least, double Greatest)[] _ranges;

    public StagedRows(double[][] rows)
    {
        _rows = rows;
        _isStaged = new bool[rows.Length];
        _hasRanges = new bool[rows.Length];
        _ranges = new (double, double)[rows.Length * Tiles];
        _values = (TReal*)NativeMemory.AlignedAlloc((nuint)rows.Length * Stride * (nuint)sizeof(TReal), 64);
    }

    /// <summary>The stretch's first step.</summary>
    public int Start { get; private set; }

    /// <summary>Its number of steps.</summary>
    public int Count { get; private set; }

    /// <summary>That number rounded up to whole tiles. The steps that this adds are 0 in every row.</summary>
    public int PaddedCount => (Count + Tile - 1) / Tile * Tile;

    public void MoveTo(int start, int count)
    {
        Start = start;
        Count = count;
        Array.Clear(_isStaged);
        Array.Clear(_hasRanges);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TReal* Row(int row)
    {
        if (!_isStaged[row])
        {
            Stage(row);
        }

        return _values + (nint)row * Stride;
    }

    /// <summary>The range of a row in the tile that starts at an offset into the stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Least, double Greatest) Range(int row, int offset)
    {
        if (!_hasRanges[row])
        {
            FindRanges(row);
        }

        return _ranges[row * Tiles + (int)((uint)offset / Tile)];
    }

    public void Dispose() => NativeMemory.AlignedFree(_values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stage(int row)
    {
        var staged = new Span<TReal>(_values + (nint)row * Stride, PaddedCount);
        Conversion.FromDoubles(_rows[row].AsSpan(Start, Count), staged);
        staged[Count..].Clear();
        _isStaged[row] = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRanges(int row)
    {
        for (var offset = 0; offset < Count; offset += Tile)
        {
            var tile = _rows[row].AsSpan(Start + offset, Math.Min(Tile, Count - offset));
            _ranges[row * Tiles + offset / Tile] = VectorMath.Range(tile);
        }

        _hasRanges[row] = true;
    }
}
