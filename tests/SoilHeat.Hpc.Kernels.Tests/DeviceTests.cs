using SoilHeat.Hpc.Kernels.Ilgpu;

namespace SoilHeat.Hpc.Kernels.Tests;

/// <summary>The conformance suite on a device, skipped with the reason where there is none.</summary>
public abstract class DeviceSuite(DeviceKind kind, OpenDevices devices) : ConformanceSuite, IClassFixture<OpenDevices>
{
    protected override Backend Backend { get; } = devices.Get(kind);

    protected override int Draws => 150;

    [Theory]
    [InlineData(70, 700)]
    [InlineData(1, 40_000)]
    public void A_batch_larger_than_the_memory_limit_gives_the_same_numbers(int count, int length)
    {
        const int Limit = 160_000;
        var roomy = Backend;
        using var tight = DeviceBackend.Open(kind, memoryLimitBytes: Limit);
        var inputs = Array.ConvertAll(Case.Signal(count * length, 7), Math.Abs);
        Assert.True(inputs.Length * sizeof(double) > Limit);
        double[] Run(Backend backend)
        {
            var outputs = new double[inputs.Length];
            new Case(Kernel.LookAhead, 0.11, 1e-10).Plan(backend).RunBatch(inputs, outputs, count);
            return
            [
                .. outputs,
                .. SinusoidPlan.FluxAtDepth(new(1, 1, 50), 0.001, 4e-7, new() { Backend = backend }).Run(inputs),
            ];
        }

        Near.Equal(Run(roomy), Run(tight), 0);
    }

    [Fact]
    public void A_device_that_does_not_exist_is_an_error_that_lists_those_that_do()
    {
        var name = ((DeviceBackend)Backend).Device.Name;
        Assert.Contains(name, Assert.Throws<DeviceException>(() => DeviceBackend.Open(kind, 99)).Message);
    }
}

public sealed class CpuAcceleratorTests(OpenDevices devices) : DeviceSuite(DeviceKind.CpuAccelerator, devices);

public sealed class OpenCLTests(OpenDevices devices) : DeviceSuite(DeviceKind.OpenCL, devices);

public sealed class CudaTests(OpenDevices devices) : DeviceSuite(DeviceKind.Cuda, devices);

public sealed class OpenDevices : IDisposable
{
    private DeviceBackend? _backend;
    private string? _reason;

    public DeviceBackend Get(DeviceKind kind)
    {
        try
        {
            return _backend ??= _reason is null ? DeviceBackend.Open(kind) : throw new DeviceException(_reason);
        }
        catch (DeviceException absent)
            when (kind != DeviceKind.OpenCL || Environment.GetEnvironmentVariable("SOILHEAT_REQUIRE_OPENCL") is null)
        {
            Assert.Skip(_reason = absent.Message);
            throw;
        }
    }

    public void Dispose() => _backend?.Dispose();
}
