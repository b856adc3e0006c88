using System.CommandLine;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Results;
using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Cli.Commands;

internal sealed class InspectCommand(Terminal terminal)
{
    private readonly SiteOptions _sites = new(setting => setting.Name != "method");
    private readonly Option<string> _write = Help.Text(
        "write-config",
        "FILE",
        "Write a starter config for these sites. It never replaces a file"
    );

    public Command Create() =>
        Help.Command(
            "inspect",
            "Show what was understood: format, step, span, columns, units, gaps and usable methods.",
            "archive/ --write-config sites.toml",
            [_write, .. _sites.Symbols],
            Run
        );

    private static string[] Describe(SiteColumn column, Station station)
    {
        var (values, gaps, longest) = (column.Values, 0, 0);
        for (int n = 0, run = 0; n < values.Length; n++)
        {
            run = double.IsNaN(values[n]) ? run + 1 : 0;
            (gaps, longest) = (gaps + (run == 1 ? 1 : 0), Math.Max(longest, run));
        }

        var present = values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).ToArray();
        var role = Array.Find(Role.All, role =>
            station.Periods.Any(period => role.Wants(column.Name, period.Settings))
        );
        return
        [
            Wording.Plain(column.Name),
            role?.Title ?? "flag",
            column.FileUnit,
            Terminal.Number((double)Screening.CountPresent(values) / values.Length, "0.0%"),
            $"{gaps}",
            Terminal.Number(longest * station.Time.Step.TotalHours, "0.#"),
            double.IsNaN(present[0])
                ? "-"
                : Invariant($"{present.Min():G4} to {present.Max():G4} {column.Quantity.Unit}"),
        ];
    }

    private int Run(ParseResult call)
    {
        var given = _sites.Assignments(call);
        var (job, config, failed) = (_sites.Job(call, given), call.GetValue(_write), 0);
        if (config is "" || Path.Exists(config))
        {
            throw new SettingsException(
                $"{Wording.Quote(config)} exists, and may hold your settings. Give --write-config a new name."
            );
        }

        var starter = new StarterConfig(given);
        terminal.Error.Write(Terminal.Lines(job.Notes));
        foreach (var site in job.Sites)
        {
            try
            {
                var station = new Station(site.Files, site.Periods, Role.All, terminal.Cancellation);
                terminal.Output.WriteLine(Describe(station));
                starter.Add(station);
            }
            catch (Exception failure) when (ArchiveJob.FailsOneSite(failure))
            {
                terminal.Error.WriteLine($"error: {site.Name}: {failure.Message}");
                failed++;
            }
        }

        if (config is not null && failed < job.Sites.Length)
        {
            AtomicFile.WriteText(config, starter.ToString());
            terminal.Error.WriteLine($"Config: {config}. Fill in the depths, then pass it with --config.");
        }

        return failed == 0 ? ExitCode.Success : ExitCode.Failed;
    }

    private string Describe(Station station)
    {
        var (time, table) = (station.Time, station.Table);
        var others = table.Names.Where(name => name.Length > 0 && table.Find(name) is null).ToArray();
        var (usable, leftOut) = MethodRunner.Try(station.Record, terminal.Cancellation);
        return $"{station.Name}: {Wording.Count(time.Count, "step")} of {Wording.Step(time.Step)}, {Wording.Time(time.Start)} to {Wording.Time(time.End)}\n"
            + string.Concat(table.Formats.Select(format => $"  {format}\n"))
            + Terminal.Table(
                [
                    ["column", "read as", "unit", "present", "gaps", "longest h", "range"],
                    .. table.Columns.Select(column => Describe(column, station)),
                ],
                "  "
            )
            + $"  Other columns: {Wording.List(others, 25)}\n"
            + $"  Plate: {Wording.List([.. station.Periods.Select(period => period.Plate?.Flux.Source ?? "none").Distinct()])}\n"
            + $"  Usable methods: {(usable.Count > 0 ? string.Join(", ", usable) : "none yet")}\n"
            + string.Concat(leftOut.Select(reason => $"  Not {reason}\n"))
            + Terminal.Lines(station.Notes);
    }
}
