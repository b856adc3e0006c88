using System.CommandLine;
using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Cli.Hardware;

namespace SoilHeat.Hpc.Cli.Commands;

internal static class BenchCommand
{
    public static Command Create(Terminal terminal)
    {
        var hardware = new BackendOptions("Time only this backend [default: all that are here]");
        var json = Help.Flag("json", "Print JSON instead of a table [default: off]");
        return Help.Command(
            "bench",
            "Time every kernel on every backend, in under a minute, and say which to use.",
            "--threads 1",
            [.. hardware.Symbols, json],
            call =>
            {
                var times = KernelTimes.Measure(terminal, hardware.Each(call));
                var process = Fastest(times, TestKernel.Recursion, withGpus: false);
                var sweep = Fastest(times, TestKernel.SweepName, withGpus: true);
                terminal.Output.Write(call.GetValue(json) ? Json(times, process, sweep) : Table(times, process, sweep));
                return ExitCode.Success;
            }
        );
    }

    private static string Fastest(List<KernelTime> times, string kernel, bool withGpus)
    {
        bool IsCandidate(OpenBackend opened) => opened.Name == "simd" || (withGpus && opened.IsGpu);
        var candidates = times.Where(time => time.Kernel == kernel && IsCandidate(time.Backend));
        var fastest = candidates.MaxBy(time => time.SamplesPerSecond) ?? times[^1];
        return fastest.Backend.Name;
    }

    private static string Table(List<KernelTime> times, string process, string sweep)
    {
        string[] header =
        [
            "backend",
            "kernel",
            "samples",
            "million/s",
            "x scalar",
            "error",
            "compile s",
            "transfer ms",
        ];
        return Terminal.Table([header, .. times.Select(Cells)])
            + "\nRates include planning and transfer. Speed-up and error are against the scalar reference at "
            + Invariant($"{KernelTimes.ReferenceLength:N0} samples.\n")
            + $"Use --backend {process} for process, and --backend {sweep} for large sweeps.\n";
    }

    private static string[] Cells(KernelTime time) =>
        [
            time.Backend.Label,
            time.Kernel,
            Terminal.Number(time.Samples, "N0"),
            Terminal.Number(time.SamplesPerSecond / 1e6, "F2"),
            Terminal.Number(time.SpeedUp, "F1"),
            Terminal.Number(time.Error, "0.0e0"),
            Terminal.Number(time.CompileSeconds, "F2"),
            Terminal.Number(1000 * time.TransferSeconds, "F1"),
        ];

    private static string Json(List<KernelTime> times, string process, string sweep) =>
        Terminal.Json(
            new()
            {
                ["reference_samples"] = KernelTimes.ReferenceLength,
                ["results"] = new JsonArray([.. times.Select(ToJson)]),
                ["recommended"] = new JsonObject { ["process"] = process, ["sweep"] = sweep },
            }
        );

    private static JsonObject ToJson(KernelTime time) =>
        new()
        {
            ["backend"] = time.Backend.Name,
            ["label"] = time.Backend.Label,
            ["gpu"] = time.Backend.IsGpu,
            ["kernel"] = time.Kernel,
            ["samples"] = time.Samples,
            ["samples_per_second"] = time.SamplesPerSecond,
            ["speedup_over_scalar"] = SiteSummary.JsonNumber(time.SpeedUp),
            ["error"] = SiteSummary.JsonNumber(time.Error),
            ["compile_seconds"] = time.CompileSeconds,
            ["transfer_seconds"] = time.TransferSeconds,
        };
}
