using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using SoilHeat.Hpc.Bench.Comparing;
using SoilHeat.Hpc.Bench.Suites;

if (args is ["compare", var tool, var python])
{
    return Comparison.Run(tool, python);
}

// In this process and with short iterations, so that some hundred cases take minutes.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithWarmupCount(3).WithIterationCount(9).WithIterationTime(TimeInterval.FromMilliseconds(100));
var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).AddColumn(new PerSampleColumn());
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Comparison).Assembly).Run(args, config);
return summaries.All(summary => summary.Reports.All(report => report.Success)) ? 0 : 1;
