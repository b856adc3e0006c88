using System.CommandLine;
using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Cli.Commands;

internal static class ValidateCommand
{
    private const double CheckTolerance = 1e-9;

    // A short dry record, and one long enough to be cut into time segments on a device.
    private static readonly (int Length, double Diffusivity)[] Cases = [(257, 5e-8), (4500, TestKernel.TypicalDiffusivity)];

    public static Command Create(Terminal terminal)
    {
        var hardware = new BackendOptions("Check only this backend [default: all that are here]");
        return Help.Command(
            "validate",
            "Check every kernel on every backend against the scalar reference and the 50-digit check values.",
            "--backend cuda",
            hardware.Symbols,
            call => Run(terminal, hardware.Each(call))
        );
    }

    public static int Run(Terminal terminal, IEnumerable<Func<OpenBackend>> backends)
    {
        var references = new Dictionary<(string, int), double[]>();
        List<string[]> rows =
        [
            ["backend", "kernel", "against reference", "against check values", "result"],
        ];
        foreach (var open in backends.Prepend(() => new(Backend.Scalar, "")))
        {
            using var backend = open();
            foreach (
                var kernel in rows.Count > 1 && backend.Backend == Backend.Scalar
                    ? []
                    : TestKernel.All.Append(TestKernel.Sweep(97))
            )
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                var error = Cases
                    .Select(test =>
                    {
                        var output = kernel.Prepare(
                            backend.Backend,
                            kernel.Name == "sweep" ? test.Length / 8 : test.Length,
                            test.Diffusivity
                        )();
                        return references.TryAdd((kernel.Name, test.Length), output)
                            ? 0
                            : TestKernel.Error(references[(kernel.Name, test.Length)], output);
                    })
                    .Aggregate(Math.Max);
                var check = CheckValues.Error(kernel.Name, backend.Backend);
                var passed = error <= EngineOptions.Default.Tolerance && (check ?? 0) <= CheckTolerance;
                rows.Add([
                    backend.Label,
                    kernel.Name,
                    backend.Backend == Backend.Scalar ? "-" : Invariant($"{error:0.0e0}"),
                    check is null ? "-" : Invariant($"{check:0.0e0}"),
                    passed ? "ok" : "FAILED",
                ]);
            }
        }

        var failed = rows.Count(row => row[^1] == "FAILED");
        terminal.Output.Write(Terminal.Table(rows));
        terminal.Output.WriteLine(
            Invariant(
                $"\nLargest errors as shares of the signal's scale; the limits are {EngineOptions.Default.Tolerance:0e0} and {CheckTolerance:0e0}. {rows.Count - 1 - failed} ok, {failed} failed."
            )
        );
        return failed == 0 ? ExitCode.Success : ExitCode.Failed;
    }
}
