using System.CommandLine;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Cli.Commands;

/// <summary>
/// --backend, --device and --threads. Only <see cref="Devices"/> touches ILGPU, which a small job never loads.
/// </summary>
internal sealed class BackendOptions(string help)
{
    /// <summary>Samples that SIMD gets through in the seconds that a device needs to start and compile.</summary>
    public const double LargeJob = 2e9;

    private readonly Option<string> _backend = Help.OneOf(
        "backend",
        help,
        "auto",
        "scalar",
        "simd",
        "ilgpu-cpu",
        "opencl",
        "cuda"
    );
    private readonly Option<string> _device = Help.Text(
        "device",
        "N",
        "Which device of that backend, as `soilheat devices` numbers them [default: the largest GPU]"
    );
    private readonly Option<string> _threads = Help.Text(
        "threads",
        "N",
        "Worker threads; results do not depend on them [default: all cores]"
    );

    public IEnumerable<Symbol> Symbols => [_backend, _device, _threads];

    public int Threads(ParseResult call) => (int)(call.Whole(_threads, 1, 4096) ?? Environment.ProcessorCount);

    public OpenBackend Open(ParseResult call, double samples)
    {
        var name = call.GetValue(_backend) ?? "auto";
        var device = (int?)call.Whole(_device, 0, 1000);
        if (device is not null && name is "auto" or "scalar" or "simd")
        {
            throw new SettingsException(
                "--device counts the devices of one backend, so pass --backend cuda or --backend opencl with it."
            );
        }

        OpenBackend Simd(string why)
        {
            var backend = Backend.SimdOn(Threads(call));
            return new(backend, $"simd ({backend.Description}){why}");
        }

        return name switch
        {
            "scalar" => new(
                Backend.Scalar,
                "scalar (the reference, whose time grows with the square of a record's length)"
            ),
            "simd" => Simd(""),
            "auto" when samples < LargeJob => Simd(", chosen for a job too small to gain from a GPU"),
            "auto" => Devices.OpenBestGpu() ?? Simd(", chosen since there is no usable GPU"),
            _ => Devices.Open(name, device),
        };
    }

    /// <summary>The backend that was named, or else every fast one that is here, opened one at a time.</summary>
    public IEnumerable<Func<OpenBackend>> Each(ParseResult call) =>
        call.GetValue(_backend) is null or "auto" ? [() => Open(call, 0), .. Devices.Usable()] : [() => Open(call, 0)];
}
