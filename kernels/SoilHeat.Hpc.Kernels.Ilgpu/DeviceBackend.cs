using ILGPU;
using ILGPU.Runtime.Cuda;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// The kernels on a CUDA or OpenCL device, or on ILGPU's emulator. Open it once and keep it: kernels compile on
/// first use. Calls from several threads take turns.
/// </summary>
public sealed partial class DeviceBackend : Backend, IDevice, IDisposable
{
    private const int LeastMemoryBytes = 65_536;

    private readonly DeviceSession _session;
    private readonly int _threads;

    // The backend that this one was made from, which shares its session.
    private readonly DeviceBackend? _origin;
    private volatile bool _hasLaunched;

    private DeviceBackend(DeviceInfo device, DeviceSession session, int threads, DeviceBackend? origin)
    {
        Device = device;
        _session = session;
        _threads = threads;
        _origin = origin;
    }

    /// <summary>The device that this backend runs on.</summary>
    public DeviceInfo Device { get; }

    /// <inheritdoc/>
    public override string Name => NameOf(Device.Kind);

    /// <summary>Time spent so far on compiling kernels.</summary>
    public TimeSpan CompileTime => _session.Compiling.Elapsed;

    /// <summary>Time spent so far on copying to and from the device.</summary>
    public TimeSpan TransferTime => _session.Transferring.Elapsed;

    bool IDevice.HasLaunched => _hasLaunched;

    /// <summary>Bytes sent to the device so far.</summary>
    internal long UploadedBytes => _session.UploadedBytes;

    /// <summary>The devices of one kind, usable or not; empty when there is no driver.</summary>
    /// <param name="kind">The driver's family.</param>
    public static IReadOnlyList<DeviceInfo> List(DeviceKind kind)
    {
        using var context = Drivers.Open(kind);
        return [.. Drivers.DevicesOf(context, kind).Select(Drivers.Describe)];
    }

    /// <summary>Opens a device. It never falls back to another kind.</summary>
    /// <param name="kind">The driver's family.</param>
    /// <param name="index">
    /// The device's <see cref="DeviceInfo.Index"/>; when null, the usable GPU with the most memory, or else a CPU.
    /// </param>
    /// <param name="memoryLimitBytes">
    /// Device memory to use, at least 65,536; when null, a quarter of it, or half of what is free if that is less.
    /// Results do not depend on it.
    /// </param>
    /// <exception cref="DeviceException">There is no such device, or it cannot be used.</exception>
    public static DeviceBackend Open(DeviceKind kind, int? index = null, long? memoryLimitBytes = null) =>
        Open(kind, index, memoryLimitBytes, shape: null);

    /// <summary>Frees the device.</summary>
    public void Dispose()
    {
        lock (_session.Turn)
        {
            _session.Dispose();
        }
    }

    Backend IDevice.Watched() => new DeviceBackend(Device, _session, _threads, this);

    /// <summary>A shape other than the device's own lets a processor run the kernels of a GPU.</summary>
    internal static DeviceBackend Open(DeviceKind kind, int? index, long? memoryLimitBytes, DeviceShape? shape)
    {
        Guard.AtLeast(memoryLimitBytes ?? LeastMemoryBytes, LeastMemoryBytes, "bytes", nameof(memoryLimitBytes));
        var context = Drivers.Open(kind);
        try
        {
            var devices = Drivers.DevicesOf(context, kind);
            var chosen = Choose(kind, [.. devices.Select(Drivers.Describe)], index);
            var accelerator = devices[chosen.Index].CreateAccelerator(context);
            var free = accelerator is CudaAccelerator card ? card.GetFreeMemory() : chosen.MemoryBytes;
            var limit = memoryLimitBytes ?? Math.Min(chosen.MemoryBytes / 4, Math.Max(free / 2, 16 << 20));
            var session = new DeviceSession(context, accelerator, shape ?? DeviceShape.Of(chosen), limit);
            return new DeviceBackend(chosen, session, Environment.ProcessorCount, null);
        }
        catch (Exception failure)
        {
            context.Dispose();
            if (IsDriverFailure(failure))
            {
                throw Failed(NameOf(kind), failure);
            }

            throw;
        }
    }

    internal static string NameOf(DeviceKind kind) =>
        kind switch
        {
            DeviceKind.Cuda => "cuda",
            DeviceKind.OpenCL => "opencl",
            _ => "ilgpu-cpu",
        };

    internal static DeviceInfo Choose(DeviceKind kind, DeviceInfo[] devices, int? index)
    {
        if (devices.Length == 0)
        {
            throw new DeviceException($"The {NameOf(kind)} backend is not available: {Drivers.WhyNone(kind)}");
        }

        if (index < 0 || index >= devices.Length)
        {
            throw new DeviceException(
                $"There is no {NameOf(kind)} device {index}. Choose from: "
                    + $"{string.Join("; ", devices.Select(d => $"{d.Index} {d.Name}"))}."
            );
        }

        var chosen = index is { } asked
            ? devices[asked]
            : devices.MaxBy(device =>
                (device.Problem is null, device.IsGpu, device.SupportsDoubles, device.MemoryBytes)
            )!;
        if (chosen.Problem is not null)
        {
            throw new DeviceException($"The {NameOf(kind)} device {chosen.Name} cannot be used. {chosen.Problem}");
        }

        return chosen;
    }

    internal override Backend OnAtMost(int threads) =>
        threads < _threads ? new DeviceBackend(Device, _session, threads, this) : this;

    /// <summary>This device as if it had no double precision.</summary>
    internal DeviceBackend WithoutDoubles() => new(Device with { SupportsDoubles = false }, _session, _threads, this);

    private static bool IsDriverFailure(Exception failure) =>
        failure
            is ILGPU.Runtime.AcceleratorException
                or InternalCompilerException
                or NotSupportedException
                or DllNotFoundException;

    private static DeviceException Failed(string name, Exception failure) =>
        new(
            $"The {name} device failed: {failure.GetBaseException().Message.TrimEnd('.')}. "
                + "Check its driver and what else is using it, or use the simd backend.",
            failure
        );

    private void InDoubles(Action work)
    {
        if (!Device.SupportsDoubles)
        {
            throw new DeviceException(
                $"The {Name} device {Device.Name} has no double precision, which this needs. It runs only sweeps, "
                    + "at a tolerance that floats can meet, such as 1e-4. Raise the tolerance of a sweep, "
                    + "or use the simd backend."
            );
        }

        OnDevice(work);
    }

    private void OnDevice(Action work)
    {
        lock (_session.Turn)
        {
            ObjectDisposedException.ThrowIf(_session.IsDisposed, this);
            var launchesBefore = _session.Launches;
            try
            {
                work();
            }
            catch (Exception failure) when (IsDriverFailure(failure))
            {
                throw Failed(Name, failure);
            }

            for (var backend = this; backend is not null; backend = backend._origin)
            {
                backend._hasLaunched |= _session.Launches > launchesBefore;
            }
        }
    }
}
