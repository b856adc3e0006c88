using System.CommandLine;
using System.Text.Json.Nodes;
using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Kernels;
using SoilHeat.Hpc.Kernels.Ilgpu;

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
                terminal.Output.Write(
                    call.GetValue(json) ? Terminal.Json(new() { ["devices"] = Json() }) : Table(Rows())
                );
                return ExitCode.Success;
            }
        );
    }

    public static JsonArray Json() => new([.. Rows().Select(ToJson)]);

    private static List<Row> Rows()
    {
        List<Row> rows =
        [
            new("scalar", Processor("the reference, on one thread", 1), null),
            new(
                "simd",
                Processor(Backend.SimdOn(Environment.ProcessorCount).Description, Backend.Simd.VectorWidth),
                null
            ),
        ];
        var devices = Devices.All();
        foreach (var kind in Enum.GetValues<DeviceKind>())
        {
            var name = DeviceBackend.NameOf(kind);
            var ofKind = Array.FindAll(devices, device => device.Kind == kind);
            rows.AddRange(ofKind.Select(device => new Row(name, device, device.Problem)));
            if (ofKind.Length == 0)
            {
                rows.Add(new(name, null, Drivers.WhyNone(kind)));
            }
        }

        return rows;
    }

    private static DeviceInfo Processor(string name, int vectorWidth) =>
        new(default, 0, name, false, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, vectorWidth, true, null);

    private static string Table(List<Row> rows)
    {
        string[] header = ["backend", "device", "type", "memory", "width", "doubles", "usable", "name"];
        var text = Terminal.Table([header, .. rows.Select(Cells)]);
        foreach (var row in rows.Where(row => row.Problem is not null))
        {
            var name = row.Device is null ? row.Backend : $"{row.Backend} {row.Device.Index}";
            text += $"\n{name}: {row.Problem}\n";
        }

        foreach (var row in rows.Where(row => row.Device is { SupportsDoubles: false, Problem: null }))
        {
            text +=
                $"\n{row.Backend} {row.Device!.Index}: Without doubles it runs only sweeps, with --tolerance 1e-4.\n";
        }

        return text;
    }

    private static string[] Cells(Row row)
    {
        if (row.Device is not { } device)
        {
            return [row.Backend, "-", "-", "-", "-", "-", "no", "none"];
        }

        return
        [
            row.Backend,
            $"{device.Index}",
            device.IsGpu ? "GPU" : "CPU",
            Invariant($"{device.MemoryBytes / 1073741824.0:F1} GiB"),
            $"{device.VectorWidth}",
            device.SupportsDoubles ? "yes" : "no",
            row.Problem is null ? "yes" : "no",
            device.Name,
        ];
    }

    private static JsonObject ToJson(Row row) =>
        new()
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
        };

    private sealed record Row(string Backend, DeviceInfo? Device, string? Problem);
}
