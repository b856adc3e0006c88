using System.Numerics;
using System.Runtime.CompilerServices;
using static SoilHeat.Hpc.Kernels.Ilgpu.ColumnKernel;
using static SoilHeat.Hpc.Kernels.Ilgpu.Launches;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>Columns to run, and what is to become of them.</summary>
/// <param name="Plan">Of at least one step.</param>
/// <param name="Sets">At least one.</param>
/// <param name="Reader">Takes the outputs.</param>
/// <param name="Target">For a reader of sums.</param>
/// <param name="Delay">Likewise.</param>
internal sealed record ColumnJob(
    ColumnPlan Plan,
    ColumnSet[] Sets,
    IOutputReader Reader,
    ScoreTarget? Target = null,
    int Delay = 0
);

/// <summary>
/// Cuts columns into waves that fit the device, and time into short launches. Neither cut changes a result.
/// </summary>
internal sealed class ColumnRunner<T>
    where T : unmanaged, INumber<T>
{
    private const int MaxSets = 1 << 14;
    private const int MaxTiles = 64;

    private readonly DeviceSession _device;
    private readonly ColumnJob _job;
    private readonly DeviceKernel<ColumnLaunch<T>> _kernel;
    private readonly ColumnSegments _segments;
    private readonly ColumnTicks<T> _ticks;
    private readonly DeviceLayer<T>[] _layers;
    private readonly DevicePlace<T>[] _sensors;

    public ColumnRunner(DeviceSession device, ColumnJob job, ColumnSegments segments)
    {
        var plan = job.Plan;
        Guard.Within(plan.Layers.Length, 1, MaxLayers, "layers");
        _device = device;
        _job = job;
        _kernel = device.Shape.Columns<T>();
        _segments = segments;
        _ticks = new(plan, segments, job.Target);
        _layers =
        [
            .. plan.Layers.Select((layer, i) => LayerOf(layer, i == 0 ? null : plan.Layers[i - 1].AmongObserved)),
        ];
        var bottom = plan.Layers.Length + 1;
        _sensors = [new(0, 0, T.Zero), .. plan.SensorsAmongNodes.Select(PlaceOf), new(bottom, bottom, T.Zero)];
    }

    private bool IsScoring => _job.Reader.Result == LaneResult.Sums;

    /// <summary>Progress is the number of sets' worth of work just finished.</summary>
    public void Run(Action<int>? progress, CancellationToken cancellation)
    {
        var most = Math.Min(_job.Sets.Length, MaxSets);
        while (!Fits(RoundUp(most, _kernel.Width), 1))
        {
            most /= 2;
            if (most == 0)
            {
                throw _device.TooSmall();
            }
        }

        foreach (var members in Enumerable.Range(0, _job.Sets.Length).Chunk(most))
        {
            RunWave(members, new(members.Length, _segments.Ticks, progress), cancellation);
        }
    }

    private static DevicePlace<T> PlaceOf(Between place) =>
        new(place.Upper, place.Lower, T.CreateTruncating(place.Share));

    private static DeviceLayer<T> LayerOf(ColumnLayer layer, Between? placeAbove)
    {
        var place = layer.AmongObserved;
        var hasSameSensors = placeAbove?.Upper == place.Upper && placeAbove?.Lower == place.Lower;
        return new(
            T.CreateTruncating(layer.Above),
            T.CreateTruncating(layer.Below),
            T.CreateTruncating(layer.InertiaPerCapacity),
            T.CreateTruncating(layer.Counted),
            T.CreateTruncating(place.Share),
            place.Upper,
            place.Lower,
            hasSameSensors ? 0 : 1
        );
    }

    private long TicksLength(int tiles) => (long)_segments.Count * tiles * Tile * _ticks.Length;

    private long StateLength(int sets) => (_layers.Length + 1L) * _segments.Count * sets;

    private long OutputLength(int sets, int tiles) =>
        (long)_segments.Count * sets * tiles * (IsScoring ? SumKernel.SumsPerSet : Tile);

    private long Bytes(int sets, int tiles)
    {
        var tables =
            _layers.Length * Unsafe.SizeOf<DeviceLayer<T>>() + _sensors.Length * Unsafe.SizeOf<DevicePlace<T>>();
        var reals = 3L * sets + TicksLength(tiles) + StateLength(sets) + OutputLength(sets, tiles);
        return tables + reals * Unsafe.SizeOf<T>() + _job.Reader.Bytes(sets, tiles * Tile);
    }

    private bool Fits(int sets, int tiles) =>
        Bytes(sets, tiles) <= _device.Capacity
        && OutputLength(sets, tiles) * Unsafe.SizeOf<T>() <= _device.Shape.OutputBytes;

    private void RunWave(int[] members, WaveProgress progress, CancellationToken cancellation)
    {
        var sets = RoundUp(members.Length, _kernel.Width);
        var mostTiles = Math.Min(MaxTiles, _segments.Ticks / Tile);
        while (!Fits(sets, mostTiles))
        {
            mostTiles /= 2;
        }

        // Every segment's first tick starts afresh and is no output, so the state needs no values yet.
        var memory = _device.Reserve(Bytes(sets, mostTiles));
        var launch = new ColumnLaunch<T>
        {
            Layers = _device.Upload<DeviceLayer<T>>(_layers, memory),
            Sensors = _device.Upload<DevicePlace<T>>(_sensors, memory),
            Sets = _device.Upload<T>(Capacities(members, sets), memory),
            Ticks = memory.Take<T>(TicksLength(mostTiles)),
            State = memory.Take<T>(StateLength(sets)),
            Output = memory.Take<T>(OutputLength(sets, mostTiles)),
            Packs = sets / _kernel.Width,
            Segments = _segments.Count,
            LayerCount = _layers.Length,
            TickLength = _ticks.Length,
            Delay = T.CreateTruncating(_job.Delay),
            Result = _job.Reader.Result,
        };
        var reader = _job.Reader.Open<T>(_device, memory, members, sets, mostTiles * Tile);
        var length = Tile;
        for (var done = 0; done < _segments.Ticks; )
        {
            cancellation.ThrowIfCancellationRequested();
            launch.TickCount = Math.Min(length, _segments.Ticks - done);
            var ticks = _device.Stage<T>((int)TicksLength(launch.TickCount / Tile));
            _ticks.Write(done, launch.TickCount, ticks);
            _device.Upload(ticks, launch.Ticks);
            var threads = launch.Segments * launch.Packs;
            var busy = _device.Launch(_kernel, launch, launch with { Packs = 0 }, threads);
            foreach (var piece in Pieces(launch, done, members.Length, sets))
            {
                reader.Read(piece);
            }

            done += launch.TickCount;
            length = NextLength(launch.TickCount, busy, Tile, mostTiles * Tile);
            progress.Reach(done);
        }

        reader.Finish();
    }

    // The last set also fills up its pack.
    private T[] Capacities(int[] members, int sets)
    {
        var values = new T[3 * sets];
        for (var i = 0; i < sets; i++)
        {
            var set = _job.Sets[members[Math.Min(i, members.Length - 1)]];
            values[i] = T.CreateTruncating(set.Base);
            values[sets + i] = T.CreateTruncating(set.Slope);
            values[2 * sets + i] = T.CreateTruncating(set.Offset);
        }

        return values;
    }

    private IEnumerable<Piece<T>> Pieces(ColumnLaunch<T> launch, int firstTick, int members, int sets)
    {
        if (IsScoring)
        {
            var tiles = launch.Segments * launch.TickCount / Tile;
            yield return new(launch.Output, members, 1, firstTick / Tile, tiles, SumKernel.SumsPerSet * sets);
            yield break;
        }

        for (var segment = 0; segment < launch.Segments; segment++)
        {
            var first = _segments.StepAt(segment, firstTick);
            var from = Math.Max(first, segment * _segments.Length);
            var to = Math.Min(Math.Min(first + launch.TickCount, (segment + 1) * _segments.Length), _job.Plan.Length);
            if (from < to)
            {
                var values = launch.Output.SubView((segment * launch.TickCount + from - first) * sets);
                yield return new(values, members, 1, from, to - from, sets);
            }
        }
    }
}
