using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// The loops of the shared-series kernel. Steps lie across the lanes, so no table is ever gathered from.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class Mixer<T, TReal, TLanes>(SharedSeries shared, ScoreTarget? target) : IMixer
    where T : unmanaged
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
    where TLanes : ILanes<T, TReal>
{
    private const int Tile = StagedRows<TReal>.Tile;
    private const int Stretch = StagedRows<TReal>.Stretch;

    // A tile in which a curve crosses more knots than this, as in a downpour, is quicker one step at a time.
    private const int MaxSegments = 32;

    // Values by which a buffer may have to move to start on a cache line.
    private const int Slack = 16;

    // The target's four series follow the shared ones.
    private readonly StagedRows<TReal> _rows = new(
        target is null
            ? shared.Rows
            : [.. shared.Rows, target.Target, target.FirstCovariate, target.SecondCovariate, target.StepsUntilGap]
    );

    public void MoveTo(int start, int count) => _rows.MoveTo(start, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Mixture set, Span<double> output)
    {
        var memory = stackalloc TReal[Slack + Stretch];
        var mixed = Align(memory);
        Mix(set, mixed);
        Conversion.ToDoubles(new ReadOnlySpan<TReal>(mixed, _rows.Count), output);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScoreSums Score(Mixture set)
    {
        var memory = stackalloc TReal[Slack + Stretch];
        var mixed = Align(memory);
        Mix(set, mixed);
        var row = shared.Rows.Length;
        return ScoreLoop<T, TReal, TLanes>.Sum(
            mixed,
            _rows.Row(row),
            _rows.Row(row + 1),
            _rows.Row(row + 2),
            _rows.Row(row + 3),
            set.Delay,
            _rows.PaddedCount
        );
    }

    public void Dispose() => _rows.Dispose();

    private static TReal* Align(TReal* pointer) => (TReal*)BlockTables.Align((double*)pointer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Splat(double value) => TLanes.Splat(TReal.CreateTruncating(value));

    // y[n] = Σ Scale·Weight(n)·B[n] over the terms, a tile at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(Mixture set, TReal* y)
    {
        var memory = stackalloc TReal[Slack + 2 * Tile];
        var scratch = Align(memory);
        var weight = scratch + Tile;
        var count = _rows.PaddedCount;
        for (nint n = 0; n < count; n += TLanes.Width)
        {
            TLanes.Store(default, y + n);
        }

        foreach (ref readonly var term in set.Terms.AsSpan())
        {
            for (var offset = 0; offset < count; offset += Tile)
            {
                var series = SeriesOf(term, offset, scratch);
                if (term.Weight is null)
                {
                    AddScaled(term.Scale, series, y + offset);
                    continue;
                }

                Evaluate(term.Weight, KnotsInTile(term.Weight, offset), offset, term.Scale, 0, weight);
                AddProduct(weight, series, y + offset);
            }
        }
    }

    // B in one tile: a staged row itself, or else what has been worked out in the scratch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TReal* SeriesOf(in Term term, int offset, TReal* scratch)
    {
        if (term.Rung is not null)
        {
            return Climb(term.Row, term.Rung, offset, scratch);
        }

        if (term.Blend is null)
        {
            return _rows.Row(term.Row) + offset;
        }

        for (var k = 1; k < term.Blend.Length; k++)
        {
            _rows.Row(term.Row + k);
        }

        Products<T, TReal, TLanes>.Blend(
            _rows.Row(term.Row) + offset,
            StagedRows<TReal>.Stride,
            term.Blend,
            scratch,
            Tile
        );
        return scratch;
    }

    // From the tile's lowest rung r upward: B += clamp(rung − r, 0, 1)·(rows[r + 1] − B).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TReal* Climb(int ladder, Curve curve, int offset, TReal* climbed)
    {
        var knots = KnotsInTile(curve, offset);
        var least = curve.Table[knots.First];
        var greatest = least;
        for (var knot = knots.First + 1; knot <= knots.Last; knot++)
        {
            least = double.MinNative(least, curve.Table[knot]);
            greatest = double.MaxNative(greatest, curve.Table[knot]);
        }

        var lowest = (int)least;
        var memory = stackalloc TReal[Slack + Tile];
        var rung = Align(memory);
        Evaluate(curve, knots, offset, 1, -lowest, rung);
        var below = _rows.Row(ladder + lowest) + offset;
        var one = TLanes.Splat(TReal.One);
        for (var r = 0; lowest + r < greatest; r++)
        {
            var above = _rows.Row(ladder + lowest + r + 1) + offset;
            var passed = Splat(r);
            for (nint n = 0; n < Tile; n += TLanes.Width)
            {
                var share = TLanes.Min(TLanes.Max(TLanes.Subtract(TLanes.Load(rung + n), passed), default), one);
                var value = TLanes.Load(below + n);
                TLanes.Store(
                    TLanes.MultiplyAdd(share, TLanes.Subtract(TLanes.Load(above + n), value), value),
                    climbed + n
                );
            }

            below = climbed;
        }

        return below;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private KnotRun KnotsInTile(Curve curve, int offset)
    {
        var first = _rows.Range(curve.First, offset);
        var second = _rows.Range(curve.Second, offset);
        var (firstDown, firstUp) = curve.A >= 0 ? first : (first.Greatest, first.Least);
        var (secondDown, secondUp) = curve.B >= 0 ? second : (second.Greatest, second.Least);
        var low = curve.Position(firstDown, secondDown);
        var high = curve.Position(firstUp, secondUp);
        return new KnotRun(low, high, curve.KnotBelow(low), curve.KnotAbove(high));
    }

    // values = scale·curve + shift. With q the position counted from the run's first knot, the curve is a line that
    // bends at each later knot j: constant + slope·q + Σ bends[j]·max(q, j), where bends[j] is the change of slope.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Curve curve, in KnotRun knots, int offset, double scale, double shift, TReal* values)
    {
        nint segments = knots.Last - knots.First;
        if (segments > MaxSegments)
        {
            EvaluateStepByStep(curve, offset, scale, shift, values);
            return;
        }

        var table = curve.Table.AsSpan(knots.First, (int)segments + 1);
        var bends = stackalloc TReal[MaxSegments];
        for (var j = 1; j < segments; j++)
        {
            bends[j] = TReal.CreateTruncating(scale * (table[j + 1] - table[j] - (table[j] - table[j - 1])));
        }

        // Past the last bend every maximum is q, so the constant is that of the last segment's line.
        var lastSlope = table[^1] - table[^2];
        var constant = Splat(scale * (table[^1] - segments * lastSlope) + shift);
        var slope = Splat(scale * (table[1] - table[0]));
        WritePositions(curve, knots, offset, values);
        var one = TLanes.Splat(TReal.One);
        nint w = TLanes.Width;
        for (nint n = 0; n < Tile; n += 4 * w)
        {
            var qa = TLanes.Load(values + n);
            var qb = TLanes.Load(values + n + w);
            var qc = TLanes.Load(values + n + 2 * w);
            var qd = TLanes.Load(values + n + 3 * w);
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

            TLanes.Store(a, values + n);
            TLanes.Store(b, values + n + w);
            TLanes.Store(c, values + n + 2 * w);
            TLanes.Store(d, values + n + 3 * w);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WritePositions(Curve curve, in KnotRun knots, int offset, TReal* q)
    {
        var first = _rows.Row(curve.First) + offset;
        var second = _rows.Row(curve.Second) + offset;
        var a = Splat(curve.A);
        var b = Splat(curve.B);
        var origin = Splat(curve.Origin - knots.First);
        var low = Splat(knots.Low - knots.First);
        var high = Splat(knots.High - knots.First);
        for (nint n = 0; n < Tile; n += TLanes.Width)
        {
            var position = TLanes.MultiplyAdd(b, second + n, TLanes.MultiplyAdd(a, first + n, origin));
            TLanes.Store(TLanes.Min(TLanes.Max(position, low), high), q + n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateStepByStep(Curve curve, int offset, double scale, double shift, TReal* values)
    {
        var count = Math.Min(Tile, _rows.Count - offset);
        for (var n = 0; n < count; n++)
        {
            values[n] = TReal.CreateTruncating(scale * curve.At(shared, _rows.Start + offset + n) + shift);
        }

        new Span<TReal>(values + count, Tile - count).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(double scale, TReal* series, TReal* y)
    {
        var factor = Splat(scale);
        for (nint n = 0; n < Tile; n += TLanes.Width)
        {
            TLanes.Store(TLanes.MultiplyAdd(factor, series + n, TLanes.Load(y + n)), y + n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProduct(TReal* weight, TReal* series, TReal* y)
    {
        for (nint n = 0; n < Tile; n += TLanes.Width)
        {
            TLanes.Store(TLanes.MultiplyAdd(TLanes.Load(weight + n), series + n, TLanes.Load(y + n)), y + n);
        }
    }

    /// <summary>The positions that a curve keeps within in one tile, and the knots on either side of them.</summary>
    private readonly record struct KnotRun(double Low, double High, int First, int Last);
}
