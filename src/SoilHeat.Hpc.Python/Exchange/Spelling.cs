using System.Text.Json;
using System.Text.RegularExpressions;
using SoilHeat.Hpc.Archives.Checks;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Cli;
using SoilHeat.Hpc.Cli.Commands;

namespace SoilHeat.Hpc.Python.Exchange;

/// <summary>
/// Puts the tool's options and the library's parameters into Python's spelling, in names and messages.
/// </summary>
internal static partial class Spelling
{
    /// <summary>For each option that has a keyword, the plain words that are values of it.</summary>
    private static readonly Lazy<Dictionary<string, HashSet<string>>> ValueWords = new(FindValueWords);

    /// <summary>The keyword for an option or a setting.</summary>
    public static string Keyword(string option) => option.TrimStart('-').Replace('-', '_');

    /// <summary>The keyword for a parameter or a property of the library, whose name may end in its unit.</summary>
    public static string OfParameter(string name) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(UnitSuffix().Replace(name, ""));

    /// <summary>The word that chooses a model or a member of an enumeration.</summary>
    public static string Word(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    /// <summary>The library's refusals begin with the parameter's name.</summary>
    public static string OfRefusal(ArgumentException refusal)
    {
        var message = refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "");
        message = message.Replace("RecursionScheme.LookAhead", "scheme=\"look-ahead\"");

        // The look-ahead's parameter is called length.
        message = message.Replace("length is ", "look_ahead is ");
        return LeadingParameter().Replace(message, found => OfParameter(found.Groups["name"].Value));
    }

    /// <summary>
    /// Turns "pass --stamp start or --plate-depth 0.08" into "pass stamp="start" or plate_depth=0.08".
    /// </summary>
    public static string OfMessage(string message)
    {
        if (!message.Contains('-'))
        {
            return message;
        }

        // A setting's bare name stays elsewhere, since there it may be a key of the config or the name of a check.
        message = LeadingSetting()
            .Replace(message, found => IsOption(found.Value) ? Keyword(found.Value) : found.Value);
        return Option().Replace(message, Respell);
    }

    private static bool IsOption(string name) => ValueWords.Value.ContainsKey(name);

    private static string Respell(Match option)
    {
        var name = option.Groups["name"].Value;
        if (!IsOption(name))
        {
            return option.Value;
        }

        var rest = option.Groups["rest"].Value;
        var value = rest.TrimStart();
        var isProse = value.Length == 0 || (PlainWord().IsMatch(value) && !ValueWords.Value[name].Contains(value));
        if (isProse)
        {
            return value is "is" or "must" ? Keyword(name) + rest : $"{Keyword(name)}={rest}";
        }

        var isNumber = double.TryParse(value, System.Globalization.CultureInfo.InvariantCulture, out _);
        return isNumber ? $"{Keyword(name)}={value}" : $"{Keyword(name)}=\"{value}\"";
    }

    private static Dictionary<string, HashSet<string>> FindValueWords()
    {
        var words = new Dictionary<string, HashSet<string>>();
        var tool = CommandLine.Root(new Terminal(TextWriter.Null, TextWriter.Null, default));
        foreach (var option in tool.Subcommands.SelectMany(command => command.Options))
        {
            var offered = option.GetCompletions(System.CommandLine.Completions.CompletionContext.Empty);
            var name = option.Name[2..];
            words.TryAdd(name, []);
            words[name].UnionWith([.. option.HelpName?.Split('|') ?? [], .. offered.Select(item => item.Label)]);
        }

        words["method"].UnionWith([.. MethodCatalog.Names, "all"]);
        words["skip-checks"].UnionWith([.. CheckCatalog.Names, "all"]);
        return words;
    }

    /// <summary>An option outside a path or a quotation, and the word after it without its punctuation.</summary>
    [GeneratedRegex(
        @"(?<![^\s(])--(?<name>[a-z]+(-[a-z]+)*)(?![\w-]|\.\w)"
            + @"(?<rest> (?!--)[\w+-]([^\s()]|\(\S*?\))*(?<![.,;:]))?"
    )]
    private static partial Regex Option();

    [GeneratedRegex("^[a-z]+(-[a-z]+)+(?= )")]
    private static partial Regex LeadingSetting();

    [GeneratedRegex(@"^(\w+\.)?(?<name>\w+)(?= is )")]
    private static partial Regex LeadingParameter();

    [GeneratedRegex("^([a-z][a-z-]*|FROM:TO)$")]
    private static partial Regex PlainWord();

    [GeneratedRegex("(Metres|Seconds|Radians)$")]
    private static partial Regex UnitSuffix();
}
