using System.Diagnostics;
using ILGPU;
using ILGPU.Runtime;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// An open device with its compiled kernels and its buffers, both kept between calls. Not thread-safe.
/// </summary>
internal sealed class DeviceSession(Context context, Accelerator accelerator, bool isGpu, long memoryLimitBytes)
    : IDisposable
{
    private MemoryBuffer1D<double, Stride1D.Dense>? _memory;
    private double[] _staging = [];
    private Action<KernelConfig, FilterLaunch>? _fewModes;
    private Action<KernelConfig, FilterLaunch>? _manyModes;
    private Action<KernelConfig, WaveLaunch, ArrayView<double>, ArrayView<double>>? _wave;

    public Stopwatch Compiling { get; } = new();

    public Stopwatch Transferring { get; } = new();

    /// <summary>The most values that a call may keep on the device.</summary>
    public int Capacity { get; } = (int)Math.Min(memoryLimitBytes / sizeof(double), 1 << 27);

    /// <summary>
    /// Threads per launch: enough to fill a GPU. A CPU needs only enough to outweigh the cost of a launch.
    /// </summary>
    public int MaxLanes => isGpu ? 1 << 16 : 512;

    /// <summary>Device memory for one call. It replaces what an earlier call was given.</summary>
    public ArrayView<double> Reserve(int values)
    {
        if (_memory is null || _memory.Length < values)
        {
            _memory?.Dispose();
            _memory = null;
            _memory = accelerator.Allocate1D<double>(values);
        }

        return _memory.View;
    }

    /// <summary>Host memory in which to lay values out for one copy.</summary>
    public Span<double> Stage(int values)
    {
        if (_staging.Length < values)
        {
            _staging = new double[values];
        }

        return _staging.AsSpan(0, values);
    }

    public void Upload(ReadOnlySpan<double> from, ArrayView<double> to)
    {
        Transferring.Start();
        to.SubView(0, from.Length).CopyFromCPU(from);
        Transferring.Stop();
    }

    public void Download(ArrayView<double> from, Span<double> to)
    {
        Transferring.Start();
        from.SubView(0, to.Length).CopyToCPU(to);
        Transferring.Stop();
    }

    /// <summary>Runs to the end, and returns how long the device was busy.</summary>
    public TimeSpan Launch(FilterLaunch job)
    {
        var kernel = FilterKernelFor(job);
        var started = Stopwatch.GetTimestamp();
        kernel(Groups(job.Lanes, 8), job);
        accelerator.Synchronize();
        return Stopwatch.GetElapsedTime(started);
    }

    public void Launch(WaveLaunch job, ArrayView<double> table, ArrayView<double> values)
    {
        _wave ??= Compile(
            () => accelerator.LoadStreamKernel<WaveLaunch, ArrayView<double>, ArrayView<double>>(WaveKernel.Run),
            kernel => kernel(Groups(1, 64), default, table, values)
        );
        _wave(Groups(job.Count, 64), job, table, values);
        accelerator.Synchronize();
    }

    public void Dispose()
    {
        _memory?.Dispose();
        accelerator.Dispose();
        context.Dispose();
    }

    private Action<KernelConfig, FilterLaunch> FilterKernelFor(FilterLaunch job)
    {
        if (job.Modes <= Few.Modes)
        {
            return _fewModes ??= CompileFilter(FilterKernel.Run<Few>, job);
        }

        return _manyModes ??= CompileFilter(FilterKernel.Run<Many>, job);
    }

    private Action<KernelConfig, FilterLaunch> CompileFilter(Action<FilterLaunch> method, FilterLaunch job) =>
        Compile(() => accelerator.LoadStreamKernel(method), kernel => kernel(Groups(1, 8), job with { Lanes = 0 }));

    // Drivers finish compiling at the first launch, so an empty one is part of it.
    private T Compile<T>(Func<T> load, Action<T> launchEmpty)
    {
        Compiling.Start();
        var kernel = load();
        launchEmpty(kernel);
        accelerator.Synchronize();
        Compiling.Stop();
        return kernel;
    }

    // A CPU runs a whole group on one core, so there the groups are small.
    private KernelConfig Groups(int threads, int sizeOnCpu)
    {
        var size = Math.Min(accelerator.MaxNumThreadsPerGroup, isGpu ? 64 : sizeOnCpu);
        return new KernelConfig((threads + size - 1) / size, size);
    }
}
