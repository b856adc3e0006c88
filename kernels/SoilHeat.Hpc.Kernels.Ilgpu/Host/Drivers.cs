using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>Finds devices, and works around what keeps ILGPU from seeing or using them.</summary>
internal static partial class Drivers
{
    private const string Pocl = "Portable Computing Language";
    private const string PoclFlags = "POCL_EXTRA_BUILD_FLAGS";

    static Drivers()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        try
        {
            // ILGPU asks for the unversioned libraries, which only development packages install.
            NativeLibrary.SetDllImportResolver(typeof(Context).Assembly, (name, _, _) =>
                name is "OpenCL" or "cuda" && NativeLibrary.TryLoad($"lib{name}.so.1", out var library) ? library : 0
            );
        }
        catch (InvalidOperationException)
        {
            // The host program has set its own resolver.
        }

        // PoCL has no generic address space. It reads the native environment, which .NET's setter does not reach.
        _ = SetEnvironment(
            PoclFlags,
            $"{Environment.GetEnvironmentVariable(PoclFlags)} -D__generic=__global".Trim(),
            1
        );
    }

    /// <summary>A context that holds the devices of one kind, usable or not.</summary>
    public static Context Open(DeviceKind kind) =>
        DeviceMath.CreateContext(builder =>
            _ = kind switch
            {
                DeviceKind.Cuda => builder.Cuda(_ => true),
                DeviceKind.OpenCL => builder.OpenCL(Admit),
                DeviceKind.CpuAccelerator => builder.CPU(new CPUDevice(2, 1, Environment.ProcessorCount)),
                _ => throw Guard.Refuse(nameof(kind), (int)kind, "", "Cuda, OpenCL or CpuAccelerator"),
            }
        );

    /// <summary>A context adds an emulator of its own when it finds nothing else.</summary>
    public static Device[] DevicesOf(Context context, DeviceKind kind) =>
        [.. context.Devices.Where(device => device is CPUDevice == (kind == DeviceKind.CpuAccelerator))];

    public static DeviceInfo Describe(Device device, int index) =>
        device switch
        {
            CLDevice cl => new(
                DeviceKind.OpenCL,
                index,
                $"{cl.Name.Trim()} ({cl.PlatformName})",
                cl.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU),
                cl.MemorySize,
                CLAPI.CurrentAPI.GetDeviceInfo<int>(
                    cl.DeviceId,
                    CLDeviceInfoType.CL_DEVICE_PREFERRED_VECTOR_WIDTH_DOUBLE
                ),
                cl.Capabilities.Float64,
                Problem(cl.Capabilities.Float64, cl.Capabilities.GenericAddressSpace)
            ),
            CudaDevice cuda => new(
                DeviceKind.Cuda,
                index,
                cuda.Name,
                true,
                cuda.MemorySize,
                cuda.WarpSize,
                true,
                cuda.Architecture is null || cuda.InstructionSet is null
                    ? "ILGPU 1.5.3 does not know this card or driver. Try the opencl backend."
                    : null
            ),
            _ => new(
                DeviceKind.CpuAccelerator,
                index,
                "ILGPU CPU accelerator",
                false,
                GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
                1,
                true,
                null
            ),
        };

    public static string? Problem(bool doubles, bool genericAddresses)
    {
        if (!doubles)
        {
            return "It has no double precision, which the kernels need. Choose another device, or the simd backend.";
        }

        if (!genericAddresses)
        {
            return "Its driver lacks the generic address space of OpenCL 2.0. Update the driver; "
                + "for an NVIDIA card use the cuda backend.";
        }

        return null;
    }

    public static string WhyNone(DeviceKind kind)
    {
        if (kind == DeviceKind.Cuda)
        {
            return $"{Absence("nvcuda.dll", "libcuda.so.1")}. "
                + "CUDA needs an NVIDIA GPU and its driver; check them with nvidia-smi.";
        }

        return $"{Absence("OpenCL.dll", "libOpenCL.so.1")}. "
            + "Install your GPU's OpenCL driver, or ocl-icd-libopencl1 and pocl-opencl-icd to run OpenCL on the CPU.";
    }

    private static string Absence(string onWindows, string elsewhere)
    {
        var library = OperatingSystem.IsWindows() ? onWindows : elsewhere;
        return NativeLibrary.TryLoad(library, out _) ? $"{library} reports no device" : $"{library} is not installed";
    }

    private static bool Admit(CLDevice device)
    {
        if (device.PlatformName == Pocl && OperatingSystem.IsLinux())
        {
            typeof(CLCapabilityContext)
                .GetProperty(nameof(CLCapabilityContext.GenericAddressSpace))!
                .SetValue(device.Capabilities, true);
        }

        return true;
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);
}
