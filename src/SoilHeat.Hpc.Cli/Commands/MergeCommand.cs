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
            call =>
            {
                var path =
                    call.GetValue(output) is var given && TableWriter.NamesFile(given!)
                        ? given!
                        : Path.Join(given, ProcessRun.SummaryName);
                var parts = JoinedTable.Merge(path, terminal.Cancellation);
                var failures = parts.FindAll(part => part.Record["failure"] is not null);
                failures.ForEach(part =>
                    terminal.Error.WriteLine(Wording.Plain($"error: {part.Record["site"]}: {part.Record["failure"]}"))
                );
                terminal.Error.WriteLine(
                    $"{Wording.Count(parts.Count - failures.Count, "site")} done, {failures.Count} failed. See {path}"
                );
                return failures.Count == 0 ? ExitCode.Success : ExitCode.Failed;
            }
        );
    }
}
