using System.Collections.Concurrent;
using System.CommandLine;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Cli.Reports;

namespace SoilHeat.Hpc.Cli.Commands;

internal sealed class ProcessCommand(Terminal terminal)
{
    private readonly SiteOptions _sites = new(_ => true);
    private readonly EngineChoice _engine = new(
        "A name ending in .csv or .parquet is one file, and - is standard output; anything else is a folder with a file per site"
    );
    private readonly Option<string> _format = Help.OneOf(
        "format",
        "Of the files in an output folder [default: csv]",
        "csv",
        "parquet"
    );
    private readonly Option<string> _report = EngineChoice.ReportOption();
    private readonly Option<string> _shard = EngineChoice.ShardOption();
    private readonly Option<bool> _force = Help.Flag("force", "Redo sites that are up to date");

    public Command Create() =>
        Help.Command(
            "process",
            "Compute the surface flux G0, in W/m², for files, folders and globs.",
            "station.csv --plate-depth 0.08 --diffusivity 5e-7 --out g0.csv",
            [_engine.Out, .. _sites.Symbols, .. _engine.Symbols, _format, _report, _shard, _force],
            Run
        );

    public static List<string[]> Figures(SiteSummary summary) =>
        [
            ["series", "coverage", "QC 0", "mean W/m²", "closure slope", "r²"],
            .. summary.Series.Select(series =>
                new[]
                {
                    series.Name,
                    Terminal.Number(series.Coverage, "0.0%"),
                    Terminal.Number(series.Unflagged, "0.0%"),
                    Terminal.Number(series.Mean, "F2"),
                    Terminal.Number(series.Slope, "F3"),
                    Terminal.Number(series.RSquared, "F3"),
                }
            ),
        ];

    public static string Headline(SiteSummary summary) =>
        $"{Wording.Count(summary.Steps, "step")}, {summary.Start} to {summary.End}"
        + (summary.PlateColumns.Length > 0 ? $"; plate {summary.PlateColumns}" : "")
        + (summary.PlateDepth.Length > 0 ? $" at {summary.PlateDepth} m" : "")
        + (
            summary.Diffusivity is "" ? ""
            : summary.Diffusivity is "moisture" ? "; diffusivity from water content"
            : $"; diffusivity {summary.Diffusivity} m²/s"
        );

    private int Run(ParseResult call)
    {
        var (options, report) = (_engine.Read(call, terminal), call.GetValue(_report));
        var job = _sites.Job(
            call,
            _sites.Assignments(call),
            call.GetValue(_shard) is { } shard ? Shard.Parse(shard) : null,
            options.Out
        );
        var plotted = job.Mine.Take(report is null ? 0 : HtmlPage.MaxSites).ToHashSet();
        var plots = new ConcurrentDictionary<string, string>();
        var run = new ProcessRun(job, options)
        {
            Extension = "." + (call.GetValue(_format) ?? "csv"),
            Redo = site => call.GetValue(_force) || plotted.Contains(site),
            OnResult = report is null
                ? null
                : (site, station, result) =>
                    plots[site.Name] = plotted.Contains(site) ? ProcessReport.Plots(station, result) : "",
        };
        run.Check(report);
        terminal.Error.Write(Terminal.Lines(job.Notes));
        using var backend = _engine.Open(call, terminal, job, 1);
        run = run with { Options = backend.In(options) };
        var done = 0;
        var summaries = ProgressDisplay.Show(terminal, "Processing", job.Mine.Length > 1, progress => run.Run(
                (summary, wasCurrent) =>
                {
                    progress.Say(Describe(summary, wasCurrent, inFull: job.Sites.Length == 1));
                    progress.Advance((double)Interlocked.Increment(ref done) / job.Mine.Length);
                },
                terminal.Cancellation
            ));

        var failed = summaries.Count(summary => summary.Failure is not null);
        terminal.Error.Write(
            !run.IsOneFile
                ? $"{Wording.Count(summaries.Length - failed, "site")} done, {failed} failed. "
                    + $"See {job.Shard?.PathFor(run.SummaryPath) ?? run.SummaryPath}\n"
            : failed == 0 && !options.ToStandardOutput ? $"Result: {options.Out}\n"
            : ""
        );
        if (report is not null && failed < summaries.Length)
        {
            ProcessReport.Save(report, summaries, plots);
            terminal.Error.WriteLine($"Report: {report}");
        }

        return failed == 0 ? ExitCode.Success : ExitCode.Failed;
    }

    private static string Describe(SiteSummary summary, bool wasCurrent, bool inFull) =>
        summary.Failure is not null
            ? $"error: {summary.Site}: {summary.Failure}\n"
            : $"{summary.Site}: {Headline(summary)}{(wasCurrent ? " (up to date; --force redoes it)" : "")}\n"
                + (
                    inFull
                        ? Terminal.Table(Figures(summary), "  ") + Terminal.Lines(summary.Notes)
                        : Terminal.Lines(summary.Notes.Where(note => note.IsWarning), $"{summary.Site}: ")
                );
}
