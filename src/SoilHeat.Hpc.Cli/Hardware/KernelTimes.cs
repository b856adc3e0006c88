using System.Diagnostics;
using SoilHeat.Hpc.Kernels;
using SoilHeat.Hpc.Kernels.Ilgpu;

namespace SoilHeat.Hpc.Cli.Hardware;

/// <summary>How fast one backend runs one kernel.</summary>
internal sealed record KernelTime(OpenBackend Backend, string Kernel, long Samples, double Seconds)
{
    public double SamplesPerSecond => Samples / Seconds;

    /// <summary>Over the scalar reference; NaN if that was not timed.</summary>
    public double SpeedUp { get; init; } = double.NaN;

    /// <summary>Against the scalar reference, as a share of the signal's scale.</summary>
    public double Error { get; init; }

    public double CompileSeconds { get; init; }

    public double TransferSeconds { get; init; }
}

/// <summary>Times the kernels that runs spend most on.</summary>
internal static class KernelTimes
{
    /// <summary>The samples on which backends are compared with the slow scalar reference.</summary>
    public const int ReferenceLength = 4096;

    private const int TenYears = 175_320;
    private const int Year = 17_520;

    private static readonly string[] Timed =
    [
        TestKernel.Duhamel,
        TestKernel.Recursion,
        TestKernel.AbovePlate,
        TestKernel.Sinusoid,
    ];

    // Each takes its number of sets.
    private static readonly Func<int, TestKernel>[] Sweeps =
    [
        TestKernel.Sweep,
        TestMixtures.Scored,
        sets => TestMixtures.Scored(sets).InFloats(),
    ];

    public static List<KernelTime> Measure(Terminal terminal, IEnumerable<Func<OpenBackend>> backends)
    {
        var kernels = Array.ConvertAll(Timed, TestKernel.Named);
        var references = Array.ConvertAll(kernels, kernel => Time(kernel, Backend.Scalar, ReferenceLength));
        var scalar = new OpenBackend(Backend.Scalar, "");
        var times = new List<KernelTime>();
        foreach (var (kernel, reference) in kernels.Zip(references))
        {
            times.Add(new(scalar, kernel.Name, ReferenceLength, reference.Seconds) { SpeedUp = 1 });
        }

        foreach (var open in backends)
        {
            using var opened = open();
            terminal.Error.WriteLine($"Timing {opened.Label} ...");
            if (opened.Backend == Backend.Scalar)
            {
                continue;
            }

            foreach (var (kernel, reference) in kernels.Zip(references))
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                times.Add(Compare(opened, kernel, reference));
            }

            foreach (var sweep in Sweeps)
            {
                times.Add(Sweep(opened, sweep, terminal.Cancellation));
            }
        }

        return times;
    }

    private static KernelTime Compare(OpenBackend opened, TestKernel kernel, Run reference)
    {
        var small = Time(kernel, opened.Backend, ReferenceLength);
        var large = Time(kernel, opened.Backend, TenYears);
        return new(opened, kernel.Name, TenYears, large.Seconds)
        {
            SpeedUp = reference.Seconds / small.Seconds,
            Error = TestKernel.Error(reference.Output, small.Output),
            CompileSeconds = small.CompileSeconds + large.CompileSeconds,
            TransferSeconds = large.TransferSeconds,
        };
    }

    private static KernelTime Sweep(OpenBackend opened, Func<int, TestKernel> sweep, CancellationToken cancellation)
    {
        var exact = sweep(64).Prepare(Backend.Scalar, 256, TestKernel.TypicalDiffusivity)();
        var small = TimeOnce(
            sweep(64).Prepare(opened.Backend, 256, TestKernel.TypicalDiffusivity),
            opened.Backend as DeviceBackend
        );

        // A GPU needs tens of thousands of sets to fill it, so the sweep grows until it takes a while.
        for (var sets = 64; ; sets *= 4)
        {
            cancellation.ThrowIfCancellationRequested();
            var run = Time(sweep(sets), opened.Backend, Year);
            if (run.Seconds > 0.25 || sets >= 65_536)
            {
                return new(opened, sweep(sets).Name, (long)sets * Year, run.Seconds)
                {
                    Error = TestKernel.Error(exact, small.Output),
                    CompileSeconds = small.CompileSeconds + run.CompileSeconds,
                    TransferSeconds = run.TransferSeconds,
                };
            }
        }
    }

    /// <summary>The best of as many runs as fit in a third of a second, with the compiling time of all.</summary>
    private static Run Time(TestKernel kernel, Backend backend, int length)
    {
        var job = kernel.Prepare(backend, length, TestKernel.TypicalDiffusivity);
        var runs = new List<Run>();
        var total = 0.0;
        while (total < 0.33 || (runs.Count < 2 && total < 1))
        {
            runs.Add(TimeOnce(job, backend as DeviceBackend));
            total += runs[^1].Seconds;
        }

        return runs.MinBy(run => run.Seconds)! with
        {
            CompileSeconds = runs.Sum(run => run.CompileSeconds),
        };
    }

    /// <summary>Planning and transfer are included, and compiling is left out.</summary>
    private static Run TimeOnce(Func<double[]> job, DeviceBackend? device)
    {
        var compiledBefore = device?.CompileTime;
        var copiedBefore = device?.TransferTime;
        var started = Stopwatch.GetTimestamp();
        var output = job();
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var compiling = (device?.CompileTime - compiledBefore)?.TotalSeconds ?? 0;
        var copying = (device?.TransferTime - copiedBefore)?.TotalSeconds ?? 0;
        return new(seconds - compiling, compiling, copying, output);
    }

    private sealed record Run(double Seconds, double CompileSeconds, double TransferSeconds, double[] Output);
}
