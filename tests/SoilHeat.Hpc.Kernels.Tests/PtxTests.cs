using System.Numerics;
using System.Text.RegularExpressions;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using SoilHeat.Hpc.Kernels.Ilgpu;

namespace SoilHeat.Hpc.Kernels.Tests;

public sealed class PtxTests
{
    [Theory]
    [InlineData(3, 5, 6, 0)]
    [InlineData(8, 0, 7, 0)]
    public void Every_kernel_compiles_to_self_contained_PTX_of_one_precision(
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

        void AssertOnly(string type, string otherType, Delegate[] kernels)
        {
            foreach (var kernel in kernels)
            {
                var ptx = ((PTXCompiledKernel)backend.Compile(EntryOf(kernel), default)).PTXAssembly;
                var instructions = Regex.Replace(ptx, @"\.reg .*", "");
                Assert.Contains($".target sm_{major}{minor}", ptx);
                Assert.Contains(type, instructions);
                Assert.DoesNotContain(otherType, instructions);
                Assert.DoesNotMatch(@"\.extern|\bcall\b", ptx);
            }
        }

        AssertOnly(
            ".f64",
            ".f32",
            [FilterKernel.Run<Few>, FilterKernel.Run<Many>, WaveKernel.Run, .. Sweeps<double>(DeviceShape.Gpu)]
        );
        AssertOnly(".f32", ".f64", Sweeps<float>(DeviceShape.Gpu));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_kernels_in_floats_compile_for_an_OpenCL_device_without_doubles(bool isGpu)
    {
        var shape = DeviceShape.Of(new(DeviceKind.OpenCL, 0, "floats only", isGpu, 1 << 30, 0, false, null));
        using var context = Drivers.Open(DeviceKind.CpuAccelerator);
        var capabilities = new CLCapabilityContext(
            float16: false,
            float64: false,
            genericAddressSpace: true,
            int64_Atomics: false,
            subGroups: false
        );
        using var backend = new CLBackend(context, capabilities, CLDeviceVendor.Intel, CLBackend.MinimumVersion);
        foreach (var kernel in Sweeps<float>(shape))
        {
            var source = ((CLCompiledKernel)backend.Compile(EntryOf(kernel), default)).Source;
            Assert.Contains("float", source);
            Assert.DoesNotMatch("double|fp64", source);
        }
    }

    [Fact]
    public void A_usable_GPU_is_preferred_and_one_with_doubles_most()
    {
        DeviceInfo[] devices =
        [
            new(DeviceKind.OpenCL, 0, "host", false, 64, 4, true, null),
            new(DeviceKind.OpenCL, 1, "integrated", true, 32, 1, false, null),
            new(DeviceKind.OpenCL, 2, "card", true, 8, 1, true, null),
            new(DeviceKind.OpenCL, 3, "old", true, 16, 1, true, "Its driver is old."),
        ];
        Assert.Equal("card", DeviceBackend.Choose(DeviceKind.OpenCL, devices, null).Name);
        Assert.Equal("integrated", DeviceBackend.Choose(DeviceKind.OpenCL, devices[..2], null).Name);
        Assert.Contains(
            "driver is old",
            Assert.Throws<DeviceException>(() => DeviceBackend.Choose(DeviceKind.OpenCL, devices, 3)).Message
        );
        Assert.Contains(
            "driver",
            Assert.Throws<DeviceException>(() => DeviceBackend.Choose(DeviceKind.OpenCL, [], null)).Message
        );
    }

    private static EntryPointDescription EntryOf(Delegate kernel) =>
        EntryPointDescription.FromExplicitlyGroupedKernel(kernel.Method);

    private static Delegate[] Sweeps<T>(DeviceShape shape)
        where T : unmanaged, INumber<T> =>
        [shape.Mixtures<T>().Run, shape.Columns<T>().Run, SumKernel.Run<T>, BandKernel.Run<T>];
}
