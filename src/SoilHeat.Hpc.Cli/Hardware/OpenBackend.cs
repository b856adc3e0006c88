using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Cli.Hardware;

/// <summary>A backend in use, and how to tell the user which it is.</summary>
internal sealed record OpenBackend(Backend Backend, string Description) : IDisposable
{
    public string Name { get; } = Backend.Name;

    public bool IsGpu { get; init; }

    /// <summary>What <c>--device</c> takes.</summary>
    public int DeviceIndex { get; init; }

    public bool HasDoubles { get; init; } = true;

    /// <summary>Its name, marked if a device is only a CPU in disguise.</summary>
    public string Label { get; init; } = Backend.Name;

    public static OpenBackend Simd(int threads)
    {
        var backend = Backend.SimdOn(threads);
        return new(backend, $"simd ({backend.Description})");
    }

    public OpenBackend Chosen(string why) => this with { Description = $"{Description}, chosen {why}" };

    public bool CanRun(TestKernel kernel) => HasDoubles || kernel.IsInFloats;

    public RunOptions In(RunOptions options) => options with { Engine = options.Engine with { Backend = Backend } };

    public void Dispose() => (Backend as IDisposable)?.Dispose();
}
