using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Kernels;
using SoilHeat.Hpc.Kernels.Ilgpu;

namespace SoilHeat.Hpc.Cli.Commands;

internal static class BenchCommand
{
    private const int TenYears = 175_320,
        Year = 17_520,
        Short = 4096;

    private static readonly string[] Timed =
    [
        TestKernel.Duhamel,
        TestKernel.Recursion,
        TestKernel.AbovePlate,
        TestKernel.Sinusoid,
    ];

    public static Command Create(Terminal terminal)
    {
        var (hardware, json) = (
            new BackendOptions("Time only this backend [default: all that are here]"),
            Help.Flag("json", "Print JSON instead of a table [default: off]")
        );
        return Help.Command(
            "bench",
            "Time every kernel on every backend, in under a minute, and say which to use.",
            "--threads 1",
            [.. hardware.Symbols, json],
            call =>
            {
                var rows = Measure(terminal, hardware.Each(call));
                string Fastest(string kernel, bool gpus) =>
                    rows.Where(row => row.Kernel == kernel && (row.Name == "simd" || (gpus && row.IsGpu)))
                        .MaxBy(row => row.Rate)
                        ?.Name
                    ?? rows[^1].Name;
                var (process, sweep) = (Fastest(TestKernel.Recursion, gpus: false), Fastest("sweep", gpus: true));
                terminal.Output.Write(call.GetValue(json) ? Json(rows, process, sweep) : Table(rows, process, sweep));
                return ExitCode.Success;
            }
        );
    }

    private static List<Row> Measure(Terminal terminal, IEnumerable<Func<OpenBackend>> backends)
    {
        var kernels = Array.ConvertAll(Timed, TestKernel.Named);
        var reference = Array.ConvertAll(kernels, kernel => Time(kernel, Backend.Scalar, Short));
        var rows = kernels
            .Zip(reference, (kernel, run) =>
                new Row("scalar", "scalar", false, kernel.Name, Short, Short / run.Seconds, 1, 0, 0, 0)
            )
            .ToList();
        foreach (var open in backends)
        {
            using var backend = open();
            terminal.Error.WriteLine($"Timing {backend.Label} ...");
            foreach (var (kernel, scalar) in backend.Backend == Backend.Scalar ? [] : kernels.Zip(reference))
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                var (small, large) = (Time(kernel, backend.Backend, Short), Time(kernel, backend.Backend, TenYears));
                rows.Add(
                    new(
                        backend.Backend.Name,
                        backend.Label,
                        backend.IsGpu,
                        kernel.Name,
                        TenYears,
                        TenYears / large.Seconds,
                        scalar.Seconds / small.Seconds,
                        TestKernel.Error(scalar.Output, small.Output),
                        small.Compile + large.Compile,
                        large.Transfer
                    )
                );
            }

            rows.AddRange(backend.Backend == Backend.Scalar ? [] : [Sweep(backend, terminal.Cancellation)]);
        }

        return rows;
    }

    // A GPU needs tens of thousands of sets to fill it, so the sweep grows until it takes a while.
    private static Row Sweep(OpenBackend backend, CancellationToken cancellation)
    {
        var error = TestKernel.Error(
            Time(TestKernel.Sweep(64), Backend.Scalar, 256).Output,
            Time(TestKernel.Sweep(64), backend.Backend, 256).Output
        );
        for (var sets = 64; ; sets *= 4)
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                Time(TestKernel.Sweep(sets), backend.Backend, Year) is var run
                && (run.Seconds > 0.25 || sets >= 65_536)
            )
            {
                return new(
                    backend.Backend.Name,
                    backend.Label,
                    backend.IsGpu,
                    "sweep",
                    (long)sets * Year,
                    (double)sets * Year / run.Seconds,
                    double.NaN,
                    error,
                    run.Compile,
                    run.Transfer
                );
            }
        }
    }

    /// <summary>
    /// The best of as many runs as fit in a third of a second, planning and transfer included, compiling left out.
    /// </summary>
    private static (double Seconds, double Compile, double Transfer, double[] Output) Time(
        TestKernel kernel,
        Backend backend,
        int length
    )
    {
        var (job, device) = (kernel.Prepare(backend, length, TestKernel.TypicalDiffusivity), backend as DeviceBackend);
        var (best, total) = (
            (Seconds: double.MaxValue, Compile: 0.0, Transfer: 0.0, Output: Array.Empty<double>()),
            0.0
        );
        for (var runs = 0; total < 0.33 || (runs < 2 && total < 1); runs++)
        {
            var (compiled, copied, started) = (device?.CompileTime, device?.TransferTime, Stopwatch.GetTimestamp());
            var output = job();
            var compile = (device?.CompileTime - compiled)?.TotalSeconds ?? 0;
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds - compile;
            (total, best.Compile) = (total + seconds, best.Compile + compile);
            best =
                seconds < best.Seconds
                    ? (seconds, best.Compile, (device?.TransferTime - copied)?.TotalSeconds ?? 0, output)
                    : best;
        }

        return best;
    }

    private static string Table(List<Row> rows, string process, string sweep) =>
        Terminal.Table([
            ["backend", "kernel", "samples", "million/s", "x scalar", "error", "compile s", "transfer ms"],
            .. rows.Select(row =>
                new[]
                {
                    row.Label,
                    row.Kernel,
                    Terminal.Number(row.Samples, "N0"),
                    Terminal.Number(row.Rate / 1e6, "F2"),
                    Terminal.Number(row.SpeedUp, "F1"),
                    Terminal.Number(row.Error, "0.0e0"),
                    Terminal.Number(row.Compile, "F2"),
                    Terminal.Number(1000 * row.Transfer, "F1"),
                }
            ),
        ])
        + Invariant(
            $"\nRates include planning and transfer. Speed-up and error are against the scalar reference at {Short:N0} samples.\n"
        )
        + $"Use --backend {process} for process, and --backend {sweep} for large sweeps.\n";

    private static string Json(List<Row> rows, string process, string sweep) =>
        Terminal.Json(
            new()
            {
                ["reference_samples"] = Short,
                ["results"] = new JsonArray([
                    .. rows.Select(row => new JsonObject
                    {
                        ["backend"] = row.Name,
                        ["label"] = row.Label,
                        ["gpu"] = row.IsGpu,
                        ["kernel"] = row.Kernel,
                        ["samples"] = row.Samples,
                        ["samples_per_second"] = row.Rate,
                        ["speedup_over_scalar"] = SiteSummary.JsonNumber(row.SpeedUp),
                        ["error"] = SiteSummary.JsonNumber(row.Error),
                        ["compile_seconds"] = row.Compile,
                        ["transfer_seconds"] = row.Transfer,
                    }),
                ]),
                ["recommended"] = new JsonObject { ["process"] = process, ["sweep"] = sweep },
            }
        );

    private sealed record Row(
        string Name,
        string Label,
        bool IsGpu,
        string Kernel,
        long Samples,
        double Rate,
        double SpeedUp,
        double Error,
        double Compile,
        double Transfer
    );
}
