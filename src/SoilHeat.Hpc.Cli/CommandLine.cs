using System.CommandLine;
using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Cli;

/// <summary>Parses a call, runs its command, and turns failures into messages and exit codes.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        var terminal = new Terminal(output, error, cancellation);
        var root = new RootCommand("Surface soil heat flux from flux-tower records.");
        foreach (var create in Commands)
        {
            root.Subcommands.Add(create(terminal));
        }

        // A leading @ belongs to the file's name; it does not ask for a response file.
        var call = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (call.Errors.Count > 0)
        {
            foreach (var mistake in call.Errors)
            {
                error.WriteLine($"error: {mistake.Message}");
            }

            var name = call.CommandResult.Command == root ? "" : call.CommandResult.Command.Name + " ";
            error.WriteLine($"See: soilheat {name}--help");
            return ExitCode.WrongCall;
        }

        try
        {
            return call.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (OperationCanceledException)
        {
            error.WriteLine("Stopped.");
            return ExitCode.Interrupted;
        }
        catch (Exception failure) when (failure is SettingsException or InputException or IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"error: {failure.Message}");
            return failure is SettingsException ? ExitCode.WrongCall : ExitCode.Failed;
        }
    }

    private static Func<Terminal, Command>[] Commands =>
    [
    ];
}
