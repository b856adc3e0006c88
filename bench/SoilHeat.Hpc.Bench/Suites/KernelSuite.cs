using BenchmarkDotNet.Attributes;
using SoilHeat.Hpc.Cli.Hardware;

namespace SoilHeat.Hpc.Bench.Suites;

/// <summary>Each kernel's plan, made once and run into the caller's memory.</summary>
public abstract class KernelSuite
{
    private static readonly TimeSpan Step = TimeSpan.FromMinutes(30);

    private double[] _input = [],
        _times = [],
        _output = [];
    private ConductionPlan? _duhamel,
        _recursion,
        _abovePlate;
    private SinusoidPlan? _sinusoid;

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = new(1);

    public abstract IEnumerable<Workload> Workloads { get; }

    [GlobalSetup]
    public void Plan()
    {
        var (samples, kappa) = (Work.Length * Work.Series, TestKernel.TypicalDiffusivity);
        (_input, _output) = (TestKernel.Signal(samples), new double[samples]);
        _times = [.. Enumerable.Range(0, samples).Select(n => Step.TotalSeconds * (n % Work.Length))];
        _duhamel = ConductionPlan.FluxAtDepth(0.08, kappa, Step, options: Work.Options);
        _recursion = ConductionPlan.SurfaceFlux(0.08, kappa, Step, options: Work.Options);
        _abovePlate = ConductionPlan.FluxAbovePlate(0.08, 0.02, kappa, Step, options: Work.Options);
        _sinusoid = SinusoidPlan.FluxAtDepth(new(100, 0.7), 0.08, kappa, Work.Options);
    }

    [Benchmark]
    public void Duhamel() => _duhamel!.RunBatch(_input, _output, Work.Series);

    [Benchmark]
    public void Recursion() => _recursion!.RunBatch(_input, _output, Work.Series);

    [Benchmark]
    public void Wbz12G() => _abovePlate!.RunBatch(_input, _output, Work.Series);

    [Benchmark]
    public void Wbz12S() => _sinusoid!.RunInto(_times, _output);
}

public class OneSeries : KernelSuite
{
    public override IEnumerable<Workload> Workloads =>
        Workload.OnEveryBackend(
            [Workload.Week, MadeUpArchive.Year, MadeUpArchive.TenYears, Workload.TenYearsOfMinutes],
            [1]
        );
}

public class Batches : KernelSuite
{
    public override IEnumerable<Workload> Workloads => Workload.OnEveryBackend([MadeUpArchive.Year], [7, 64, 512]);
}

/// <summary>
/// Linear time: a sample should cost the same in a record that is 57 times as long, and no longer fits the caches.
/// </summary>
public class Scaling : KernelSuite
{
    public override IEnumerable<Workload> Workloads => [new(MadeUpArchive.TenYears), new(10_000_000)];
}
