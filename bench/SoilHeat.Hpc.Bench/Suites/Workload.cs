using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace SoilHeat.Hpc.Bench.Suites;

/// <summary>The size of one benchmark case.</summary>
/// <param name="Length">Samples in a series.</param>
/// <param name="Series">Series or parameter sets.</param>
/// <param name="Backend">As <see cref="Backends"/> names it.</param>
public sealed record Workload(int Length, int Series = 1, string Backend = Backends.OneThread)
{
    public const int Week = 336,
        TenYearsOfMinutes = 30 * MadeUpArchive.TenYears;

    internal EngineOptions Options => new() { Backend = Backends.Get(Backend), MaxSamples = Length };

    public override string ToString() => $"{Backend}: {Series} x {Length:N0}";

    internal static IEnumerable<Workload> OnEveryBackend(int[] lengths, int[] batches) =>
        from backend in Backends.Names
        from length in lengths
        from series in batches
        where Backends.CanFinish(backend, length, series)
        select new Workload(length, series, backend);
}

/// <summary>The median time over the workload's samples, so that cases of any size can be compared.</summary>
internal sealed class PerSampleColumn : IColumn
{
    public string Id => nameof(PerSampleColumn);

    public string ColumnName => "ns/sample";

    public string Legend => "Median nanoseconds per output sample";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Statistics;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) =>
        GetValue(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase)
    {
        var work = benchmarkCase.Parameters.Items.Select(parameter => parameter.Value).OfType<Workload>().Single();
        return $"{summary[benchmarkCase]?.ResultStatistics?.Median / work.Length / work.Series:F2}";
    }
}
