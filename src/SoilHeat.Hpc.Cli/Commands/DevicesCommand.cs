using System.CommandLine;
using System.Text.Json.Nodes;
using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Kernels.Ilgpu;
using SoilHeat.Hpc.Kernels.Simd;

namespace SoilHeat.Hpc.Cli.Commands;

internal static class DevicesCommand
{
    public static Command Create(Terminal terminal)
    {
        var json = Help.Flag("json", "Print JSON instead of a table, with memory in bytes [default: off]");
        return Help.Command(
            "devices",
            "List every backend and device, and why any is unusable.",
            "--json",
            [json],
            call =>
            {
                terminal.Output.Write(call.GetValue(json) ? Json(Rows()) : Table(Rows()));
                return ExitCode.Success;
            }
        );
    }

    private static List<(string Backend, DeviceInfo? Device, string? Problem)> Rows()
    {
        var (found, memory) = (Devices.All(), GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        return
        [
            ("scalar", new(default, 0, "the reference, on one thread", false, memory, 1, true, null), null),
            (
                "simd",
                new(
                    default,
                    0,
                    BackendOptions.SimdName(Environment.ProcessorCount),
                    false,
                    memory,
                    Loops.Best.Width,
                    true,
                    null
                ),
                null
            ),
            .. Enum.GetValues<DeviceKind>()
                .SelectMany(kind =>
                    found
                        .Where(device => device.Kind == kind)
                        .DefaultIfEmpty()
                        .Select(device =>
                            (
                                DeviceBackend.NameOf(kind),
                                device,
                                device is null ? Drivers.WhyNone(kind) : device.Problem
                            )
                        )
                ),
        ];
    }

    private static string Table(List<(string Backend, DeviceInfo? Device, string? Problem)> rows) =>
        Terminal.Table([
            ["backend", "device", "type", "memory", "width", "doubles", "usable", "name"],
            .. rows.Select(row =>
                row.Device is not { } device
                    ? [row.Backend, "-", "-", "-", "-", "-", "no", "none"]
                    : new[]
                    {
                        row.Backend,
                        $"{device.Index}",
                        device.IsGpu ? "GPU" : "CPU",
                        Invariant($"{device.MemoryBytes / 1073741824.0:F1} GiB"),
                        $"{device.VectorWidth}",
                        device.SupportsDoubles ? "yes" : "no",
                        row.Problem is null ? "yes" : "no",
                        device.Name,
                    }
            ),
        ])
        + string.Concat(
            rows.Where(row => row.Problem is not null)
                .Select(row => $"\n{row.Backend} {row.Device?.Index}".TrimEnd() + $": {row.Problem}\n")
        );

    private static string Json(List<(string Backend, DeviceInfo? Device, string? Problem)> rows) =>
        Terminal.Json(
            new()
            {
                ["devices"] = new JsonArray([
                    .. rows.Select(row => new JsonObject
                    {
                        ["backend"] = row.Backend,
                        ["device"] = row.Device?.Index,
                        ["name"] = row.Device?.Name,
                        ["gpu"] = row.Device?.IsGpu,
                        ["memory_bytes"] = row.Device?.MemoryBytes,
                        ["vector_width"] = row.Device?.VectorWidth,
                        ["doubles"] = row.Device?.SupportsDoubles,
                        ["usable"] = row.Problem is null,
                        ["problem"] = row.Problem,
                    }),
                ]),
            }
        );
}
