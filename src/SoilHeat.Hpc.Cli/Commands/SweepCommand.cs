using System.CommandLine;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Cli.Reports;

namespace SoilHeat.Hpc.Cli.Commands;

internal sealed class SweepCommand(Terminal terminal)
{
    private readonly SiteOptions _sites = new(
        _ => true,
        setting =>
            setting.Number?.SweepColumn is null
                ? setting
                : setting with
                {
                    Help = setting.Help + ". Takes a range or list",
                }
    );
    private readonly EngineChoice _engine = new(
        "A .csv or .parquet file with a row per site and set, or - for standard output"
    );
    private readonly Option<string> _against = Help.Text(
        "against",
        "COL|closure",
        "Score on a column in W/m², or on the energy balance [default: report G0's mean, amplitude and peak]"
    );
    private readonly Option<string> _samples = Help.Text(
        "samples",
        "N",
        "Draw from ranges FROM:TO, for Sobol indices and a band of G0; runs N × (ranges + 2) sets"
    );
    private readonly Option<string> _seed = Help.Text("seed", "S", "The same seed gives the same draws [default: 0]");
    private readonly Option<string> _sampler = Help.OneOf(
        "sampler",
        "Quasi-random or random draws [default: halton]",
        "halton",
        "random"
    );
    private readonly Option<string> _report = EngineChoice.ReportOption();
    private readonly Option<string> _shard = EngineChoice.ShardOption();

    public Command Create() =>
        Help.Command(
            "sweep",
            "Score many parameter sets. A numeric option takes FROM:TO:COUNT, FROM:TO:COUNT:log or a list A,B,C.",
            "station.csv --plate-depth 0.08 --diffusivity 1e-7:2e-6:101:log --against closure --out sweep.csv",
            [_engine.Out, _against, _samples, _seed, _sampler, .. _sites.Symbols, .. _engine.Symbols, _report, _shard],
            Run
        );

    public static string Headline(SweepResult result)
    {
        var sets = Wording.Count(result.Columns["n"].Length, "set");
        if (result.Best is { } best)
        {
            var known = result.Columns.Where(column => double.IsFinite(column.Value[best]));
            return $"{sets}; best: {string.Join(", ", known.Select(column => $"{column.Key} {Short(column.Value[best])}"))}";
        }

        var amplitudes = result.Columns["amplitude"].Where(double.IsFinite).DefaultIfEmpty(double.NaN).ToArray();
        return $"{sets}; daily amplitude from {Short(amplitudes.Min())} to {Short(amplitudes.Max())} W/m²";
    }

    public static List<string[]> Indices(SweepResult result)
    {
        static string Show(Estimate index) =>
            double.IsNaN(index.Value) ? "-" : Invariant($"{index.Value:F2} ({index.Low:F2} to {index.High:F2})");
        return
        [
            ["score", "setting", "first-order (95%)", "total (95%)"],
            .. result.Indices.Select(index =>
                new[] { index.Score, index.Setting, Show(index.First), Show(index.Total) }
            ),
        ];
    }

    private static string Short(double value) =>
        Terminal.Number(
            value,
            Math.Abs(value) switch
            {
                > 0 and < 1e-3 => "0.###e0",
                < 1 => "0.####",
                _ => "0.##",
            }
        );

    private static string Describe(SweepRun run, SiteJob site, Station station, SweepResult result)
    {
        var files = $"Band: {run.PathOf(site, "band")}\nIndices: {run.PathOf(site, "indices")}\n";
        return $"{site.Name}: {Headline(result)}\n"
            + (run.Design.IsSampled ? Terminal.Table(Indices(result), "  ") + files : "")
            + Terminal.Lines([.. station.Notes, .. result.Notes], run.Job.Sites.Length > 1 ? $"{site.Name}: " : "");
    }

    private SweepRun Plan(ParseResult call)
    {
        var (options, given) = (_engine.Read(call, terminal), _sites.Assignments(call));
        var swept = given.FindAll(SweepRanges.IsSwept);
        var seed = call.Whole(_seed, long.MinValue, long.MaxValue) ?? 0;
        var design = call.Whole(_samples, 8, int.MaxValue) is { } samples
            ? SweepDesign.Sample(
                swept.ConvertAll(SweepRanges.Range),
                (int)samples,
                seed,
                call.GetValue(_sampler) != "random"
            )
            : SweepDesign.Grid([
                .. (swept.Count > 0 ? swept : given.Where(IsOneValue).Take(1)).Select(SweepRanges.Axis),
            ]);

        // The first value of each range stands in while the sites' settings are checked.
        var standIns = given.ConvertAll(one =>
            swept.IndexOf(one) is >= 0 and var axis
                ? one with
                {
                    Text = Invariant($"{design.Axes[axis].Values[0]}"),
                }
                : one
        );
        var job = _sites.Job(call, standIns, call.GetValue(_shard) is { } shard ? Shard.Parse(shard) : null);
        return new(job, options, design, call.GetValue(_against));
    }

    private int Run(ParseResult call)
    {
        var (run, report) = (Plan(call), call.GetValue(_report));
        var (job, options, design, _) = run;
        run.Check(report);
        terminal.Error.Write(Terminal.Lines(job.Notes));
        var inKernel = job.Sites.All(site => MethodCatalog.IsOneKernel(site.Periods[0].Settings.Methods[0]));
        using var backend = _engine.Open(call, terminal, job, inKernel ? design.Count : 1);
        run = run with { Options = backend.In(options) };
        var sections = new List<string>();
        int Sweep(ProgressDisplay progress)
        {
            void OnSite(SiteJob site, Station? station, SweepResult? result, string? failure)
            {
                progress.Say(
                    result is null ? $"error: {site.Name}: {failure}\n" : Describe(run, site, station!, result)
                );
                if (report is not null)
                {
                    var plotted = sections.Count < HtmlPage.MaxSites ? design : null;
                    sections.Add(SweepReport.Section(site.Name, station, result, failure, plotted));
                }
            }

            return run.Run(OnSite, progress.Advance, terminal.Cancellation);
        }

        var failed = ProgressDisplay.Show(terminal, "Sweeping", isLong: true, Sweep);
        if (failed < job.Mine.Length || job.Shard is not null)
        {
            terminal.Error.Write(
                options.ToStandardOutput ? "" : $"Result: {job.Shard?.PathFor(options.Out) ?? options.Out}\n"
            );
            if (report is not null)
            {
                HtmlPage.Save(report, "Soil heat flux sweep", sections);
                terminal.Error.WriteLine($"Report: {report}");
            }
        }

        return failed == 0 ? ExitCode.Success : ExitCode.Failed;
    }

    // With no range at all, a sweep scores the one set that was given.
    private static bool IsOneValue(Archives.Settings.Assignment given) =>
        given.Setting.Number?.SweepColumn is not null && Archives.Tables.NumberParser.IsNumber(given.Text);
}
