using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Takes one set's output from a step on. The values last only for the call.</summary>
internal delegate void TileSink(int set, int start, ReadOnlySpan<double> tile);

/// <summary>A <see cref="ColumnPlan"/> for one set per lane. Its steps allocate nothing.</summary>
internal readonly unsafe ref struct ColumnLoop<T, TLanes>
    where T : unmanaged
    where TLanes : ILanes<T, double>
{
    // Steps of output that are handed on at a time, while they are still in the first-level cache.
    private const int Tile = 256;
    private const int Alignment = 64;

    private readonly ColumnPlan _plan;
    private readonly T _base;
    private readonly T _slope;
    private readonly T _offset;
    private readonly Layer* _top;
    private readonly Layer* _bottom;
    private readonly T* _predicted;
    private readonly T* _misses;
    private readonly T* _shiftedDrivers;
    private readonly T* _outputs;
    private readonly Span<double> _observed;
    private readonly Span<double> _drivers;

    private ColumnLoop(ColumnPlan plan, ReadOnlySpan<ColumnSet> sets, byte* memory)
    {
        _plan = plan;
        _base = Lanes(sets, set => set.Base);
        _slope = Lanes(sets, set => set.Slope);
        _offset = Lanes(sets, set => set.Offset);
        _observed = new double[plan.Observed.Length];
        _drivers = new double[plan.Drivers.Length];
        _predicted = (T*)(memory + (Alignment - (nuint)memory % Alignment));
        _misses = _predicted + plan.Layers.Length + 2;
        _shiftedDrivers = _misses + plan.Observed.Length;
        _outputs = _shiftedDrivers + plan.Drivers.Length;
        _top = (Layer*)(_outputs + Tile);
        _bottom = _top + plan.Layers.Length - 1;
        for (var i = 0; i < plan.Layers.Length; i++)
        {
            _top[i] = new(plan.Layers[i], _shiftedDrivers, _misses);
        }
    }

    /// <summary>Runs <paramref name="count"/> sets, at most one per lane, from the <paramref name="first"/>.</summary>
    public static void Run(
        ColumnPlan plan,
        ColumnSet[] sets,
        int first,
        int count,
        TileSink sink,
        CancellationToken cancellation
    )
    {
        var vectors = plan.Layers.Length + 2 + plan.Observed.Length + plan.Drivers.Length + Tile;
        fixed (byte* memory = new byte[Alignment + plan.Layers.Length * sizeof(Layer) + vectors * sizeof(T)])
        {
            new ColumnLoop<T, TLanes>(plan, sets.AsSpan(first, count), memory).Run(first, count, sink, cancellation);
        }
    }

    private static T Lanes(ReadOnlySpan<ColumnSet> sets, Func<ColumnSet, double> value)
    {
        var lanes = stackalloc double[TLanes.Width];
        for (var lane = 0; lane < TLanes.Width; lane++)
        {
            lanes[lane] = value(sets[lane % sets.Length]);
        }

        return TLanes.Load(lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(int first, int count, TileSink sink, CancellationToken cancellation)
    {
        var length = _plan.Length;
        var oneSet = new double[Tile];
        var missing = TLanes.Splat(double.NaN);
        var flux = missing;
        var hasFlux = false;
        var isRunning = length > 0 && TryStart(0);
        for (var start = 0; start < length; start += Tile)
        {
            cancellation.ThrowIfCancellationRequested();
            var steps = Math.Min(Tile, length - start);
            for (var n = 0; n < steps; n++)
            {
                // An output needs the flux at the end of its interval, and so the next step's values.
                var next = start + n + 1;
                if (next < length && isRunning && _plan.Read(next, _observed, _drivers))
                {
                    Predict();
                    var nextFlux = Correct();
                    _outputs[n] = hasFlux ? TLanes.Multiply(TLanes.Add(flux, nextFlux), TLanes.Splat(0.5)) : nextFlux;
                    flux = nextFlux;
                    hasFlux = true;
                }
                else
                {
                    _outputs[n] = flux;
                    flux = missing;
                    hasFlux = false;
                    isRunning = next < length && TryStart(next);
                }
            }

            for (var lane = 0; lane < count; lane++)
            {
                for (var n = 0; n < steps; n++)
                {
                    oneSet[n] = ((double*)(_outputs + n))[lane];
                }

                sink(first + lane, start, oneSet.AsSpan(0, steps));
            }
        }
    }

    private bool TryStart(int step)
    {
        if (!_plan.Read(step, _observed, _drivers))
        {
            return false;
        }

        for (var i = 0; i < _plan.Layers.Length; i++)
        {
            _top[i].Temperature = TLanes.Splat(_plan.Layers[i].AmongObserved.In(_observed));
        }

        return true;
    }

    // Thomas's algorithm waits on a division in every layer. Cramer's rule needs one in all, since the determinants
    // of a tridiagonal matrix's corners have a recurrence. With b = m + Above + Below and r = m·T:
    //   down  D[i] = b[i]·D[i−1] − Above[i]²·D[i−2]     Y[i] = r[i]·D[i−1] + Above[i]·Y[i−1], from the top's value
    //   up    E[i] = b[i]·E[i+1] − Below[i]²·E[i+2]     Z[i] = r[i]·E[i+1] + Below[i]·Z[i+1], from the bottom's
    //   P[i] = (E[i+1]·Y[i] + D[i−1]·Below[i]·Z[i+1]) / D[last]
    // D and E are products of one b per layer, which doubles hold for any real column, and floats do not.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict()
    {
        for (var i = 0; i < _drivers.Length; i++)
        {
            _shiftedDrivers[i] = TLanes.Add(TLanes.Splat(_drivers[i]), _offset);
        }

        var top = _top;
        var bottom = _bottom;
        var slope = _slope;
        var dry = _base;
        var zero = TLanes.Splat(0);
        var one = TLanes.Splat(1);
        var minor = one;
        var lastMinor = zero;
        var source = TLanes.Splat(_observed[0]);
        _predicted[0] = source;
        for (var layer = top; layer <= bottom; layer++)
        {
            var driver = TLanes.Min(TLanes.Max(layer->Driver.Value(), zero), one);
            var inertia = TLanes.Multiply(TLanes.MultiplyAdd(slope, driver, dry), layer->InertiaPerCapacity);
            var held = TLanes.Multiply(inertia, layer->Temperature);
            source = TLanes.MultiplyAdd(layer->Above, source, TLanes.Multiply(held, minor));
            layer->Inertia = inertia;
            layer->MinorAbove = minor;
            layer->SourceFromAbove = source;

            var coupled = TLanes.Multiply(lastMinor, layer->LessAboveSquared);
            lastMinor = minor;
            minor = TLanes.MultiplyAdd(TLanes.Add(inertia, layer->BothFaces), minor, coupled);
        }

        // Starting from 1/D[last] divides every E and Z by it.
        minor = TLanes.Divide(one, minor);
        lastMinor = zero;
        var predicted = _predicted + _plan.Layers.Length + 1;
        *predicted = TLanes.Splat(_observed[^1]);
        source = TLanes.Multiply(*predicted, minor);
        for (var layer = bottom; layer >= top; layer--)
        {
            var fromBelow = TLanes.Multiply(source, layer->Below);
            predicted--;
            *predicted = TLanes.MultiplyAdd(
                minor,
                layer->SourceFromAbove,
                TLanes.Multiply(fromBelow, layer->MinorAbove)
            );

            var inertia = layer->Inertia;
            var held = TLanes.Multiply(inertia, layer->Temperature);
            source = TLanes.MultiplyAdd(layer->Below, source, TLanes.Multiply(held, minor));
            var coupled = TLanes.Multiply(lastMinor, layer->LessBelowSquared);
            lastMinor = minor;
            minor = TLanes.MultiplyAdd(TLanes.Add(inertia, layer->BothFaces), minor, coupled);
        }
    }

    // T′ = P + the interpolated misses, and F = Σ Counted·m·(T′ − T) + what leaves through the bottom.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Correct()
    {
        var sensors = _plan.SensorsAmongNodes;
        for (var i = 0; i < sensors.Length; i++)
        {
            var atSensor = new Interpolation(sensors[i], _predicted).Value();
            _misses[i + 1] = TLanes.Subtract(TLanes.Splat(_observed[i + 1]), atSensor);
        }

        var bottom = _bottom;
        var predicted = _predicted + 1;
        var stored = TLanes.Splat(0);
        for (var layer = _top; layer <= bottom; layer++, predicted++)
        {
            var corrected = TLanes.Add(layer->Miss.Value(), *predicted);
            var counted = TLanes.Multiply(layer->Inertia, layer->Counted);
            stored = TLanes.MultiplyAdd(counted, TLanes.Subtract(corrected, layer->Temperature), stored);
            layer->Temperature = corrected;
        }

        return TLanes.MultiplyAdd(bottom->Below, TLanes.Subtract(bottom->Temperature, *predicted), stored);
    }

    /// <summary>A <see cref="Between"/> that points at its two values.</summary>
    private readonly struct Interpolation(Between place, T* values)
    {
        private readonly T* _upper = values + place.Upper;
        private readonly T* _lower = values + place.Lower;
        private readonly double _share = place.Share;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Value() => TLanes.MultiplyAdd(TLanes.Subtract(*_lower, *_upper), TLanes.Splat(_share), *_upper);
    }

    /// <summary>A <see cref="ColumnLayer"/> in every lane, beside its state, so that one pointer reaches all.</summary>
    private struct Layer(ColumnLayer layer, T* drivers, T* misses)
    {
        public readonly T Above = TLanes.Splat(layer.Above);
        public readonly T Below = TLanes.Splat(layer.Below);
        public readonly T BothFaces = TLanes.Splat(layer.Above + layer.Below);
        public readonly T LessAboveSquared = TLanes.Splat(-layer.Above * layer.Above);
        public readonly T LessBelowSquared = TLanes.Splat(-layer.Below * layer.Below);
        public readonly T InertiaPerCapacity = TLanes.Splat(layer.InertiaPerCapacity);
        public readonly T Counted = TLanes.Splat(layer.Counted);
        public readonly Interpolation Driver = new(layer.AmongDrivers, drivers);
        public readonly Interpolation Miss = new(layer.AmongObserved, misses);

        /// <summary>T, which lasts from step to step.</summary>
        public T Temperature;

        /// <summary>m.</summary>
        public T Inertia;

        /// <summary>D[i−1].</summary>
        public T MinorAbove;

        /// <summary>Y[i].</summary>
        public T SourceFromAbove;
    }
}
