using BenchmarkDotNet.Attributes;
using SoilHeat.Hpc.Cli.Hardware;

namespace SoilHeat.Hpc.Bench.Suites;

/// <summary>Distinct diffusivities scored inside the kernel, planning included.</summary>
public class Sweeps
{
    private Func<double[]> _sweep = () => [];

    public static IEnumerable<Workload> Workloads => Workload.OnEveryBackend([MadeUpArchive.Year], [16, 128, 1024]);

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = new(1);

    [GlobalSetup]
    public void Prepare() =>
        _sweep = TestKernel
            .Sweep(Work.Series)
            .Prepare(Work.Options.Backend, Work.Length, TestKernel.TypicalDiffusivity);

    [Benchmark]
    public double[] Scores() => _sweep();
}
