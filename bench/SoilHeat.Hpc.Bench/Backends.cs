using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Bench;

/// <summary>The backends of this machine by name, each opened once so that its kernels compile once.</summary>
internal static class Backends
{
    public const string OneThread = "simd, 1 thread";

    private static readonly Lazy<Dictionary<string, Backend>> Opened = new(() => new[]
        {
            new(Backend.Scalar, ""),
            new(Backend.SimdOn(1), "") { Label = OneThread },
            new OpenBackend(Backend.Simd, ""),
        }.Concat(Devices.Usable().Select(open => open())).ToDictionary(backend => backend.Label, backend => backend.Backend));

    public static IEnumerable<string> Names => Opened.Value.Keys;

    public static Backend Get(string name) => Opened.Value[name];

    /// <summary>
    /// The reference is quadratic and the emulator slow, so they get only the work that they finish in a second or so.
    /// </summary>
    public static bool CanFinish(string name, int length, int series) =>
        Get(name).Name switch
        {
            "scalar" => (double)length * length * series < 1e9,
            "ilgpu-cpu" => (double)length * series < 1e6,
            _ => true,
        };
}
