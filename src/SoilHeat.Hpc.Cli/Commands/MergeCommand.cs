using System.CommandLine;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Results;
using SoilHeat.Hpc.Archives.Runs;

namespace SoilHeat.Hpc.Cli.Commands;

internal static class MergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = new Argument<string>("OUT")
        {
            Description = "The --out of the sharded runs: the folder of a process, or the file of a sweep",
        };
        return Help.Command(
            "merge",
            "Join the shards of a process or sweep into the files that one run would have written.",
            "results",
            [output],
            call => Run(terminal, call.GetValue(output)!)
        );
    }

    private static int Run(Terminal terminal, string output)
    {
        var path = TableWriter.NamesFile(output) ? output : Path.Join(output, ProcessRun.SummaryName);
        using var claim = OutputLock.Take(output.Length > 0 ? output : ".", "", 0, terminal.Cancellation);
        var parts = JoinedTable.Merge(path, terminal.Cancellation);

        // Shards of the first release have no findings.
        var findings = Path.Join(output, ProcessRun.FindingsName);
        if (JoinedTable.HasShards(findings))
        {
            JoinedTable.Merge(findings, terminal.Cancellation);
        }

        var failures = parts.FindAll(part => part.Record["failure"] is not null);
        foreach (var part in failures)
        {
            terminal.Error.WriteLine(Wording.Plain($"error: {part.Record["site"]}: {part.Record["failure"]}"));
        }

        var done = Wording.Count(parts.Count - failures.Count, "site");
        terminal.Error.WriteLine($"{done} done, {failures.Count} failed. See {path}");
        return failures.Count == 0 ? ExitCode.Success : ExitCode.Failed;
    }
}
