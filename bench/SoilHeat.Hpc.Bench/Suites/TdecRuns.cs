using BenchmarkDotNet.Attributes;

namespace SoilHeat.Hpc.Bench.Suites;

/// <summary>TDEC on a profile of seven temperatures, for one soil and for one soil per SIMD lane.</summary>
public class TdecRuns
{
    private TdecRecord? _record;
    private TdecSoil[] _soils = [];

    public static IEnumerable<Workload> Workloads =>
        [new(MadeUpArchive.Year), new(MadeUpArchive.TenYears), new(MadeUpArchive.Year, 16)];

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = new(1);

    [GlobalSetup]
    public void Prepare()
    {
        double[] depths = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6];
        double[] Series(Func<double, double> at) => [.. Enumerable.Range(0, Work.Length).Select(n => at(1800.0 * n))];
        _record = new(
            Array.ConvertAll(depths, depth => (depth, Series(PeriodicSoil.TemperatureAt(new(10), depth, 4e-7).At))),
            [(0.05, Series(_ => 0.25))],
            TimeSpan.FromMinutes(30)
        );
        _soils = [.. Enumerable.Range(0, Work.Series).Select(i => new TdecSoil(0.4 + 0.01 * i))];
    }

    [Benchmark]
    public double[][] Flux() => _record!.RunEach(_soils);
}
