using System.CommandLine;
using System.Text;
using SoilHeat.Hpc.Archives.Methods;

namespace SoilHeat.Hpc.Cli.Commands;

/// <summary>A command's help with its options by topic, and those that most calls need first.</summary>
internal static class GroupedHelp
{
    private const int Width = 110;
    private const int Indent = 32;
    private const string Common = "Common options";
    private const string Output = "Output";
    private const string Hardware = "Hardware and clusters";

    private static readonly string[] CommonSettings = ["plate-depth", "diffusivity", "method", "uncertainty"];

    /// <summary>Whether the command has enough options to need groups.</summary>
    public static bool Suits(Command command) => command.Options.Count > 12;

    public static string Of(Command command)
    {
        var text = new StringBuilder($"Description:\n  {Wrapped(command.Description!, 2)}\n\n");
        var inputs = string.Concat(command.Arguments.Select(argument => $"<{argument.Name}>... "));
        text.Append($"Usage:\n  soilheat {command.Name} {inputs}[options]\n\nArguments:\n");
        foreach (var argument in command.Arguments)
        {
            text.Append(Row($"<{argument.Name}>", argument.Description!));
        }

        string[] order = [Common, .. KnownSettings.Catalog.Topics.Select(topic => topic.Title), Output, Hardware];
        foreach (var group in command.Options.GroupBy(GroupOf).OrderBy(group => Array.IndexOf(order, group.Key)))
        {
            text.Append($"\n{group.Key}:\n");
            foreach (var option in group)
            {
                text.Append(Row(Usage(option), option.Description + (option.Required ? " (required)" : "")));
            }
        }

        return text.Append('\n').ToString();
    }

    private static string GroupOf(Option option)
    {
        var name = option.Name[2..];
        var topic = KnownSettings.Catalog.Topics.FirstOrDefault(one => one.Settings.Any(set => set.Name == name));
        return name switch
        {
            _ when CommonSettings.Contains(name) => Common,
            "format" or "digits" or "force" => Output,
            "backend" or "device" or "threads" or "tolerance" or "shard" => Hardware,
            _ => topic?.Title ?? Common,
        };
    }

    private static string Usage(Option option)
    {
        if (option.Arity.MaximumNumberOfValues == 0)
        {
            return option.Name;
        }

        var words = option.GetCompletions(System.CommandLine.Completions.CompletionContext.Empty);
        return $"{option.Name} <{option.HelpName ?? string.Join('|', words.Select(word => word.Label))}>";
    }

    private static string Row(string usage, string help)
    {
        var left = $"  {usage}  ";
        var start = left.Length > Indent ? left.TrimEnd() + "\n" + new string(' ', Indent) : left.PadRight(Indent);
        return start + Wrapped(help, Indent) + "\n";
    }

    private static string Wrapped(string text, int indent)
    {
        List<string> lines = [""];
        foreach (var word in text.Split(' '))
        {
            if (lines[^1].Length > 0 && indent + lines[^1].Length + word.Length > Width)
            {
                lines.Add("");
            }

            lines[^1] += word + " ";
        }

        return string.Join("\n" + new string(' ', indent), lines.Select(line => line.TrimEnd()));
    }
}
