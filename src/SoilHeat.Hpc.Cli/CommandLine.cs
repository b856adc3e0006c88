using System.CommandLine;
using System.CommandLine.Help;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Cli.Commands;

namespace SoilHeat.Hpc.Cli;

/// <summary>Parses a call, runs its command, and turns failures into messages and exit codes.</summary>
internal static class CommandLine
{
    public static Command Root(Terminal terminal) =>
        new("soilheat", "Surface soil heat flux from flux-tower records.")
        {
            new HelpOption(),
            new VersionOption(),
            new ProcessCommand(terminal).Create(),
            new SweepCommand(terminal).Create(),
            new InspectCommand(terminal).Create(),
            new SimulateCommand(terminal).Create(),
            MergeCommand.Create(terminal),
            DevicesCommand.Create(terminal),
            ValidateCommand.Create(terminal),
            BenchCommand.Create(terminal),
        };

    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = Root(terminal);

        // A leading @ belongs to the file's name; it does not ask for a response file.
        var call = root.Parse(
            arguments.Length > 0 ? arguments : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        var command = call.CommandResult.Command;
        if (call.Action is not HelpAction && Mistakes(call) is [_, ..] mistakes)
        {
            terminal.Error.WriteLine(
                $"{string.Concat(mistakes.Select(mistake => $"error: {mistake}\n"))}See: "
                    + $"soilheat {(command == root ? "" : command.Name + " ")}--help"
            );
            return ExitCode.WrongCall;
        }

        try
        {
            var exit = call.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
            if (call.Action is HelpAction)
            {
                terminal.Output.WriteLine(
                    $"Example:\n  {(command as ExampleCommand ?? (ExampleCommand)root.Subcommands[0]).Example}"
                );
            }

            return arguments.Length > 0 ? exit : ExitCode.WrongCall;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Stopped.");
            return ExitCode.Interrupted;
        }
        catch (Exception failure) when (IsExpected(failure))
        {
            terminal.Error.WriteLine(
                "error: "
                    + $"{(failure is OutOfMemoryException ? "Out of memory. Lower --threads, or split the record." : failure.Message)}"
            );
            return failure is SettingsException ? ExitCode.WrongCall : ExitCode.Failed;
        }
    }

    private static bool IsExpected(Exception failure) =>
        failure
            is SettingsException
                or InputException
                or IOException
                or UnauthorizedAccessException
                or OutOfMemoryException
                or Kernels.Ilgpu.DeviceException;

    private static string[] Mistakes(ParseResult call)
    {
        var command = call.CommandResult.Command;
        var unknown = SiteOptions.UnknownOption(call) ?? (call.UnmatchedTokens is [var first, ..] ? first : null);
        return unknown is null
            ? [.. call.Errors.Select(error => error.Message)]
            :
            [
                $"{Wording.Quote(unknown)} is not known "
                    + $"here.{Wording.Suggest(unknown.Split('=')[0], command.Children.Select(child => child.Name))}",
            ];
    }
}
