using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using SoilHeat.Hpc.Kernels.Ilgpu;

namespace SoilHeat.Hpc.Kernels.Tests;

public sealed class PtxTests
{
    [Theory]
    [InlineData(3, 5, 6, 0)]
    [InlineData(8, 0, 7, 0)]
    public void Every_kernel_compiles_to_self_contained_double_precision_PTX(
        int major,
        int minor,
        int isaMajor,
        int isaMinor
    )
    {
        using var context = Drivers.Open(DeviceKind.CpuAccelerator);
        using var backend = new PTXBackend(
            context,
            new CudaArchitecture(major, minor),
            new CudaInstructionSet(isaMajor, isaMinor),
            null!
        );
        foreach (var kernel in new Delegate[] { FilterKernel.Run<Few>, FilterKernel.Run<Many>, WaveKernel.Run })
        {
            var ptx = (
                (PTXCompiledKernel)
                    backend.Compile(EntryPointDescription.FromExplicitlyGroupedKernel(kernel.Method), default)
            ).PTXAssembly;
            Assert.Contains($".target sm_{major}{minor}", ptx);
            Assert.Contains("fma.rn.f64", ptx);
            Assert.DoesNotContain(".extern", ptx);
            Assert.DoesNotContain(
                ".f32",
                ptx.Split('\n').Where(line => !line.Contains(".reg")).Aggregate(string.Concat)
            );
        }
    }

    [Fact]
    public void A_usable_GPU_is_preferred_and_one_without_doubles_is_refused()
    {
        DeviceInfo[] devices =
        [
            new(DeviceKind.OpenCL, 0, "host", false, 64, 4, true, null),
            new(
                DeviceKind.OpenCL,
                1,
                "integrated",
                true,
                32,
                1,
                false,
                Drivers.Problem(doubles: false, genericAddresses: true)
            ),
            new(DeviceKind.OpenCL, 2, "card", true, 8, 1, true, null),
        ];
        Assert.Equal("card", DeviceBackend.Choose(DeviceKind.OpenCL, devices, null).Name);
        Assert.Contains(
            "no double precision",
            Assert.Throws<DeviceException>(() => DeviceBackend.Choose(DeviceKind.OpenCL, devices, 1)).Message
        );
        Assert.Contains(
            "driver",
            Assert.Throws<DeviceException>(() => DeviceBackend.Choose(DeviceKind.Cuda, [], null)).Message
        );
    }
}
