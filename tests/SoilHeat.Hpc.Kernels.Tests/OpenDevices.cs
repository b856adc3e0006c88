using System.Runtime.InteropServices;
using SoilHeat.Hpc.Kernels.Ilgpu;

namespace SoilHeat.Hpc.Kernels.Tests;

/// <summary>A device that a class of tests shares. Where there is none, they are skipped with the reason.</summary>
public abstract class OpenDevice(DeviceKind kind) : IDisposable
{
    private DeviceBackend? _backend;

    public DeviceBackend Backend => _backend ??= Open();

    public virtual DeviceBackend Open(long? memoryLimitBytes = null)
    {
        try
        {
            return DeviceBackend.Open(kind, null, memoryLimitBytes);
        }
        catch (DeviceException absent) when (!IsRequired)
        {
            Assert.Skip(absent.Message);
            throw;
        }
    }

    public void Dispose()
    {
        _backend?.Dispose();
        GC.SuppressFinalize(this);
    }

    protected virtual bool IsRequired => true;
}

public sealed class Emulator() : OpenDevice(DeviceKind.CpuAccelerator);

public sealed class OpenCL() : OpenDevice(DeviceKind.OpenCL)
{
    protected override bool IsRequired => Environment.GetEnvironmentVariable("SOILHEAT_REQUIRE_OPENCL") is not null;
}

/// <summary>A process holds one CUDA driver: the real one if there is one, and otherwise the stand-in.</summary>
public sealed class Cuda() : OpenDevice(DeviceKind.Cuda)
{
    protected override bool IsRequired => false;

    public override DeviceBackend Open(long? memoryLimitBytes = null)
    {
        Assert.SkipUnless(CudaStandIn.HasRealDriver, $"NVIDIA's driver, {CudaStandIn.Library}, is not installed.");
        return base.Open(memoryLimitBytes);
    }
}

/// <inheritdoc cref="Cuda"/>
public sealed class StandIn() : OpenDevice(DeviceKind.Cuda)
{
    /// <summary>Once it is loaded, a search for the driver by name finds it.</summary>
    public static nint Load()
    {
        var folder = CudaStandIn.Folder();
        Assert.SkipWhen(CudaStandIn.HasRealDriver, "NVIDIA's own driver is installed, and is tested instead.");
        return NativeLibrary.Load(Path.Join(folder, CudaStandIn.Library));
    }

    public override DeviceBackend Open(long? memoryLimitBytes = null)
    {
        Load();
        return base.Open(memoryLimitBytes);
    }
}
