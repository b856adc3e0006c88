using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// A <see cref="Curve"/> in one tile of staged rows. Steps lie across the lanes, and nothing is gathered.
/// </summary>
[SkipLocalsInit]
internal readonly unsafe ref struct CurveLoop<T, TReal, TLanes>
    where T : unmanaged
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
    where TLanes : ILanes<T, TReal>
{
    // A tile that crosses more knots than this, as in a downpour, is quicker one step at a time.
    private const int MaxSegments = 32;

    private readonly Curve _curve;
    private readonly TReal* _first;
    private readonly TReal* _second;
    private readonly nint _count;

    // The positions that the tile keeps within, and the table from the knot below them to the knot above.
    private readonly double _low;
    private readonly double _high;
    private readonly int _firstKnot;
    private readonly ReadOnlySpan<double> _table;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CurveLoop(Curve curve, StagedRows<TReal> rows)
    {
        _curve = curve;
        _first = rows.Row(curve.First);
        _second = rows.Row(curve.Second);
        _count = rows.PaddedCount;
        var first = rows.Range(curve.First);
        var second = rows.Range(curve.Second);
        var (firstDown, firstUp) = curve.A >= 0 ? first : (first.Greatest, first.Least);
        var (secondDown, secondUp) = curve.B >= 0 ? second : (second.Greatest, second.Least);
        _low = curve.Position(firstDown, secondDown);
        _high = curve.Position(firstUp, secondUp);
        _firstKnot = curve.KnotBelow(_low);
        _table = curve.Table.AsSpan(_firstKnot..(curve.KnotAbove(_high) + 1));
    }

    /// <summary>The least and the greatest value in the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Least, double Greatest) Range()
    {
        var atLow = _curve.AtPosition(_low);
        var atHigh = _curve.AtPosition(_high);
        var least = double.MinNative(atLow, atHigh);
        var greatest = double.MaxNative(atLow, atHigh);
        foreach (var value in _table[1..^1])
        {
            least = double.MinNative(least, value);
            greatest = double.MaxNative(greatest, value);
        }

        return (double.MaxNative(least, _curve.Least), double.MinNative(greatest, _curve.Greatest));
    }

    /// <summary>values = scale·curve + shift.</summary>
    /// <remarks>
    /// With q the position counted from the tile's first knot, the curve is a line that bends at each later knot j:
    /// constant + slope·q + Σ bends[j]·max(q, j), where bends[j] is the change of slope there.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(double scale, double shift, TReal* values)
    {
        var table = _table;
        var segments = table.Length - 1;
        if (segments > MaxSegments)
        {
            WriteStepByStep(scale, shift, values);
            return;
        }

        var bends = stackalloc TReal[MaxSegments];
        for (var j = 1; j < segments; j++)
        {
            bends[j] = TReal.CreateTruncating(scale * (table[j + 1] - table[j] - (table[j] - table[j - 1])));
        }

        // Past the last bend every maximum is q, so the constant is that of the last segment's line.
        var constant = Splat(scale * (table[^1] - segments * (table[^1] - table[^2])) + shift);
        var slope = Splat(scale * (table[1] - table[0]));
        var perFirst = Splat(_curve.A);
        var perSecond = Splat(_curve.B);
        var origin = Splat(_curve.Origin - _firstKnot);
        var low = Splat(_low - _firstKnot);
        var high = Splat(_high - _firstKnot);
        var one = TLanes.Splat(TReal.One);
        var first = _first;
        var second = _second;
        nint w = TLanes.Width;
        for (var end = values + _count; values < end; values += 4 * w, first += 4 * w, second += 4 * w)
        {
            var qa = Position(first, second, perFirst, perSecond, origin, low, high);
            var qb = Position(first + w, second + w, perFirst, perSecond, origin, low, high);
            var qc = Position(first + 2 * w, second + 2 * w, perFirst, perSecond, origin, low, high);
            var qd = Position(first + 3 * w, second + 3 * w, perFirst, perSecond, origin, low, high);
            var a = TLanes.MultiplyAdd(slope, qa, constant);
            var b = TLanes.MultiplyAdd(slope, qb, constant);
            var c = TLanes.MultiplyAdd(slope, qc, constant);
            var d = TLanes.MultiplyAdd(slope, qd, constant);
            var knot = one;
            for (nint j = 1; j < segments; j++)
            {
                var bend = TLanes.Splat(bends[j]);
                a = TLanes.MultiplyAdd(bend, TLanes.Max(qa, knot), a);
                b = TLanes.MultiplyAdd(bend, TLanes.Max(qb, knot), b);
                c = TLanes.MultiplyAdd(bend, TLanes.Max(qc, knot), c);
                d = TLanes.MultiplyAdd(bend, TLanes.Max(qd, knot), d);
                knot = TLanes.Add(knot, one);
            }

            TLanes.Store(a, values);
            TLanes.Store(b, values + w);
            TLanes.Store(c, values + 2 * w);
            TLanes.Store(d, values + 3 * w);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Splat(double value) => TLanes.Splat(TReal.CreateTruncating(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Position(TReal* first, TReal* second, T perFirst, T perSecond, T origin, T low, T high)
    {
        var position = TLanes.MultiplyAdd(perSecond, second, TLanes.MultiplyAdd(perFirst, first, origin));
        return TLanes.Min(TLanes.Max(position, low), high);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteStepByStep(double scale, double shift, TReal* values)
    {
        var curve = _curve;
        for (nint n = 0; n < _count; n++)
        {
            var position = curve.Position(double.CreateTruncating(_first[n]), double.CreateTruncating(_second[n]));
            values[n] = TReal.CreateTruncating(scale * curve.AtPosition(position) + shift);
        }
    }
}
