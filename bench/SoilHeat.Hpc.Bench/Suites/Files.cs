using BenchmarkDotNet.Attributes;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Results;
using SoilHeat.Hpc.Archives.Runs;

namespace SoilHeat.Hpc.Bench.Suites;

/// <summary>Reading and screening a site, and writing its result through to the disk. A sample is a row.</summary>
public class Files
{
    private static readonly SiteSettings Settings = new() { PlateDepthMetres = 0.08, Diffusivity = 4e-7 };

    private MadeUpArchive[] _archives = [];
    private Column[] _result = [];

    public static IEnumerable<Workload> Workloads => [new(MadeUpArchive.TenYears)];

    [ParamsSource(nameof(Workloads))]
    public Workload Work { get; set; } = new(1);

    [GlobalSetup]
    public void Prepare()
    {
        _archives = [new(1, Work.Length, wholeTower: false), new(1, Work.Length, wholeTower: true)];
        var station = ReadPlateOnly();
        var (_, flux, quality) = station.Process().Methods[0];
        _result =
        [
            .. StampColumn.Both(station.Time),
            new NumberColumn("G", flux, 3),
            ProcessRun.FlagColumn("G", flux, quality),
        ];
        WriteCsv();
        WriteParquet();
    }

    [GlobalCleanup]
    public void Remove() => Array.ForEach(_archives, archive => archive.Dispose());

    [Benchmark]
    public Station ReadPlateOnly() => Station.Read(_archives[0].Files, Settings);

    [Benchmark]
    public Station ReadWholeTower() => Station.Read(_archives[1].Files, Settings);

    [Benchmark]
    public Station ReadCsv() => Station.Read([_archives[0].PathOf("g.csv")], Settings);

    /// <summary>The same table as <see cref="ReadCsv"/>.</summary>
    [Benchmark]
    public Station ReadParquet() => Station.Read([_archives[0].PathOf("g.parquet")], Settings);

    [Benchmark]
    public string WriteCsv() => TableWriter.Save(_archives[0].PathOf("g.csv"), [_result], default);

    [Benchmark]
    public string WriteParquet() => TableWriter.Save(_archives[0].PathOf("g.parquet"), [_result], default);
}
