namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>The ways in which ILGPU reaches a device.</summary>
public enum DeviceKind
{
    /// <summary>An NVIDIA GPU.</summary>
    Cuda,

    /// <summary>Any device with an OpenCL driver, GPU or not.</summary>
    OpenCL,

    /// <summary>ILGPU's emulator: always present and slow, for checking the device code.</summary>
    CpuAccelerator,
}

/// <summary>One device, as its driver describes it.</summary>
/// <param name="Kind">The driver's family.</param>
/// <param name="Index">Position among the devices of that kind, from 0.</param>
/// <param name="Name">The driver's name for it.</param>
/// <param name="IsGpu">False for a CPU that is reached through OpenCL or emulated.</param>
/// <param name="MemoryBytes">Its memory.</param>
/// <param name="VectorWidth">Doubles per instruction: the warp size, or the driver's preferred width.</param>
/// <param name="SupportsDoubles">
/// Whether it computes in double precision. Without that it runs only sweeps, at a tolerance of 1e-5 or more.
/// </param>
/// <param name="Problem">Why it cannot be used and what to do about it; null when it can.</param>
public sealed record DeviceInfo(
    DeviceKind Kind,
    int Index,
    string Name,
    bool IsGpu,
    long MemoryBytes,
    int VectorWidth,
    bool SupportsDoubles,
    string? Problem
);

/// <summary>A device is absent or unusable. The message names the cause and what to install.</summary>
/// <param name="message">Text for the user.</param>
/// <param name="cause">The driver's failure, if there was one.</param>
public sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
