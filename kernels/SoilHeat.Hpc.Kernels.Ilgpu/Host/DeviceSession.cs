using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// An open device with its compiled kernels and its memory, both kept between calls. Only the holder of
/// <see cref="Turn"/> may use it.
/// </summary>
internal sealed class DeviceSession(Context context, Accelerator accelerator, DeviceShape shape, long memoryLimitBytes)
    : IDisposable
{
    private const int GroupOnGpu = 64;

    private readonly Dictionary<MethodInfo, Delegate> _kernels = [];
    private MemoryBuffer1D<byte, Stride1D.Dense>? _memory;
    private long[] _staging = [];

    public Lock Turn { get; } = new();

    public bool IsDisposed { get; private set; }

    public DeviceShape Shape => shape;

    public Stopwatch Compiling { get; } = new();

    public Stopwatch Transferring { get; } = new();

    public long Launches { get; private set; }

    public long UploadedBytes { get; private set; }

    /// <summary>The most bytes that a call may keep on the device.</summary>
    public long Capacity { get; } = Math.Min(memoryLimitBytes, 1 << 30) - Arena.Slack;

    /// <summary>What a call has put at the front of the memory, for the next one to find there.</summary>
    public object? Resident { get; set; }

    /// <summary>Device memory for one call. It replaces what an earlier call was given.</summary>
    public Arena Reserve(long bytes)
    {
        var leftover = Resident;
        Resident = null;
        if (_memory is null || _memory.Length < bytes + Arena.Slack)
        {
            leftover = null;
            _memory?.Dispose();
            _memory = null;

            // Some room to spare, so that a slightly larger call need not move what is resident.
            _memory = accelerator.Allocate1D<byte>(Math.Min(bytes + bytes / 4, Capacity) + Arena.Slack);
        }

        return new(_memory.View, leftover);
    }

    public InsufficientMemoryException TooSmall() =>
        new($"The device's memory limit of {Capacity + Arena.Slack} bytes cannot hold one set's work. Raise it.");

    /// <summary>Host memory in which to lay values out for one copy.</summary>
    public Span<T> Stage<T>(int count)
        where T : unmanaged
    {
        var length = (long)count * Unsafe.SizeOf<T>() / sizeof(long) + 1;
        if (_staging.Length < length)
        {
            _staging = GC.AllocateUninitializedArray<long>((int)length);
        }

        return MemoryMarshal.Cast<long, T>(_staging.AsSpan())[..count];
    }

    public void Upload<T>(ReadOnlySpan<T> from, ArrayView<T> to)
        where T : unmanaged
    {
        if (from.IsEmpty)
        {
            return;
        }

        Transferring.Start();
        to.SubView(0, from.Length).CopyFromCPU(from);
        Transferring.Stop();
        UploadedBytes += (long)from.Length * Unsafe.SizeOf<T>();
    }

    /// <summary>Takes room for the values, and fills it.</summary>
    public ArrayView<T> Upload<T>(ReadOnlySpan<T> from, Arena to)
        where T : unmanaged
    {
        var part = to.Take<T>(from.Length);
        Upload(from, part);
        return part;
    }

    public void Download<T>(ArrayView<T> from, Span<T> to)
        where T : unmanaged
    {
        Transferring.Start();
        from.SubView(0, to.Length).CopyToCPU(to);
        Transferring.Stop();
    }

    /// <summary>The first values of a view, in the staging memory.</summary>
    public Span<T> Download<T>(ArrayView<T> from, int count)
        where T : unmanaged
    {
        var staged = Stage<T>(count);
        Download(from, staged);
        return staged;
    }

    /// <summary>Runs to the end, and returns how long the device was busy.</summary>
    /// <param name="kernel">It is compiled on first use.</param>
    /// <param name="job">Its arguments.</param>
    /// <param name="idle">Arguments with which it does nothing. Drivers finish compiling at a first launch.</param>
    /// <param name="threads">It gets at least as many.</param>
    public TimeSpan Launch<TJob>(DeviceKernel<TJob> kernel, TJob job, TJob idle, int threads)
        where TJob : struct
    {
        var size = shape.HasLightThreads ? GroupOnGpu : kernel.GroupOnProcessor;
        size = Math.Min(size, accelerator.MaxNumThreadsPerGroup);
        var method = kernel.Run.Method;
        if (_kernels.GetValueOrDefault(method) is not Action<AcceleratorStream, KernelConfig, TJob> launch)
        {
            Compiling.Start();
            var compiled = accelerator.CompileKernel(EntryPointDescription.FromExplicitlyGroupedKernel(method));
            if (kernel.OctetsOf is not null)
            {
                VectorSource.Rename(compiled, kernel.OctetsOf);
            }

            var loaded = accelerator.LoadKernel(compiled);
            launch = loaded.CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, TJob>>();
            launch(accelerator.DefaultStream, new KernelConfig(1, size), idle);
            accelerator.Synchronize();
            Compiling.Stop();
            _kernels[method] = launch;
        }

        var started = Stopwatch.GetTimestamp();
        launch(accelerator.DefaultStream, new KernelConfig((threads + size - 1) / size, size), job);
        accelerator.Synchronize();
        Launches++;
        return Stopwatch.GetElapsedTime(started);
    }

    public void Dispose()
    {
        IsDisposed = true;
        Resident = null;
        foreach (var part in new IDisposable?[] { _memory, accelerator, context })
        {
            try
            {
                part?.Dispose();
            }
            catch (AcceleratorException)
            {
                // After a failure, which has been reported, CUDA answers every call with the same error.
            }
        }
    }
}
