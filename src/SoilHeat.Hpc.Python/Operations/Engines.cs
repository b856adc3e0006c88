using System.Text.Json.Nodes;
using SoilHeat.Hpc.Cli;
using SoilHeat.Hpc.Cli.Commands;
using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Python.Exchange;

namespace SoilHeat.Hpc.Python.Operations;

/// <summary>Backends that were asked for by name. They stay open, since a device needs seconds to compile.</summary>
internal static class Engines
{
    private static readonly Dictionary<string, OpenBackend> Opened = [];

    public static OpenBackend Kept(Keywords given)
    {
        var options = new BackendOptions("");
        var key = string.Join(' ', given.Arguments(options.Symbols));
        lock (Opened)
        {
            if (!Opened.TryGetValue(key, out var backend))
            {
                backend = options.Open(given.Parse([.. options.Symbols]));
                Opened.Add(key, backend);
            }

            return backend;
        }
    }

    public static JsonObject List(CancellationToken cancellation)
    {
        using var printed = new StringWriter();
        using var messages = new StringWriter();
        if (CommandLine.Run(["devices", "--json"], new(printed, messages, cancellation)) != ExitCode.Success)
        {
            throw new IOException(messages.ToString());
        }

        return JsonNode.Parse(printed.ToString())!.AsObject();
    }
}
