using System.Text.Json;
using SoilHeat.Hpc.Cli;
using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Kernels;
using static SoilHeat.Hpc.Bench.MadeUpArchive;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>
/// The kernels on ten years of half hours, planning included, against SciPy and FFTW in both precisions.
/// </summary>
internal static class KernelComparison
{
    private const double LooseTolerance = 1e-4;
    private const int Turns = 3;

    public static Action Job(TestKernel kernel, Backend backend, int length = TenYears)
    {
        var job = kernel.Prepare(backend, length, TestKernel.TypicalDiffusivity);
        return () => job();
    }

    public static void PrintOnTwoThreads()
    {
        foreach (var kernel in new[] { TestKernel.Sweep(2000), TestMixtures.Scored(512) })
        {
            var seconds = Timing.Best(12, Job(kernel, Backend.SimdOn(1)), Job(kernel, Backend.SimdOn(2)));
            Console.WriteLine(
                $"A large {kernel.Name} is {seconds[0] / seconds[1]:F2} times as fast on two threads as on one."
            );
        }
    }

    public static void PrintOnOneCore(string python)
    {
        var cases = Cases();
        var baselines = new List<Dictionary<string, double>>();
        var ours = new List<double[]>();
        for (var turn = 0; turn < Turns; turn++)
        {
            var printed = Timing.Run(python, ArchiveComparison.PythonBaseline);
            baselines.Add(JsonSerializer.Deserialize<Dictionary<string, double>>(printed)!);
            ours.Add([.. cases.Select(Nanoseconds)]);
        }

        List<string[]> rows =
        [
            ["job", "baseline", "soilheat", "ratio", "baseline in floats", "ratio"],
        ];
        foreach (var (i, one) in cases.Index())
        {
            var time = ours.Min(turn => turn[i]);
            var inDoubles = baselines.Min(turn => turn[one.Baseline]);
            var inFloats = baselines.Min(turn => turn[$"{one.Baseline}_floats"]);
            rows.Add([.. Comparison.Row(one.Job, inDoubles, time, "ns"), $"{inFloats:F2} ns", $"{inFloats / time:F1}"]);
        }

        Console.WriteLine(Terminal.Table([.. rows]));
    }

    private static List<Case> Cases()
    {
        Case duhamel = new(TestKernel.Duhamel, "duhamel", TestKernel.Named(TestKernel.Duhamel));
        Case recursion = new(TestKernel.Recursion, "recursion", TestKernel.Named(TestKernel.Recursion));
        Case soils = new("soil sweep of 256 sets, per set", "sweep", TestMixtures.Scored(256), 256);
        Case Sweep(int sets) => new($"sweep of {sets} sets, per set", "sweep", TestKernel.Sweep(sets), sets);
        return
        [
            duhamel,
            duhamel.Loose(),
            recursion,
            recursion.Loose(),
            new(TestKernel.AbovePlate, "recursion", TestKernel.Named(TestKernel.AbovePlate)),
            new(TestKernel.Sinusoid, "sinusoid", TestKernel.Named(TestKernel.Sinusoid)),
            Sweep(16),
            Sweep(101),
            Sweep(1000),
            soils,
            soils.Loose(),
        ];
    }

    private static double Nanoseconds(Case one)
    {
        // One series takes half a millisecond, and the runtime takes a few hundred of those to compile the planning.
        var job = Job(one.Kernel, Backend.SimdOn(1));
        Timing.Best(500 / one.Sets, job);
        var rounds = one.Sets > 100 ? 3 : 9;
        return Timing.Best(rounds, job)[0] * 1e9 / TenYears / one.Sets;
    }

    private sealed record Case(string Job, string Baseline, TestKernel Kernel, int Sets = 1)
    {
        public Case Loose() =>
            this with
            {
                Job = $"{Job}, at {LooseTolerance:0e0}",
                Kernel = Kernel with { Tolerance = LooseTolerance },
            };
    }
}
