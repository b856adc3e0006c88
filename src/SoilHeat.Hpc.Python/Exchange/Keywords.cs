using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Python.Exchange;

/// <summary>A call that Python would refuse with a TypeError: a keyword is unknown or missing.</summary>
internal sealed class KeywordException(string message) : Exception(message);

/// <summary>A call's keyword arguments, as the text that the tool's options would take. None is left out.</summary>
internal sealed class Keywords
{
    private readonly Dictionary<string, string> _texts = [];

    public Keywords(JsonElement json)
    {
        foreach (var keyword in json.EnumerateObject())
        {
            _texts[keyword.Name] = keyword.Value.GetString()!;
        }
    }

    public string? Text(string name) => _texts.GetValueOrDefault(name);

    public double Number(string name) =>
        OptionalNumber(name) ?? throw new KeywordException($"{name}= is missing, and has no default.");

    public double? OptionalNumber(string name)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            throw Refuse(name, "one finite number");
        }

        return number;
    }

    /// <summary>The position of a keyword's value among some words; null if it was not given.</summary>
    public int? Choice(string name, string[] words)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        static string Letters(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        var index = Array.FindIndex(words, word => Letters(word) == Letters(text));
        if (index < 0)
        {
            throw Refuse(name, $"one of {string.Join(", ", words)}");
        }

        return index;
    }

    /// <summary>A member of an enumeration, spelt as the tool's options spell it; null if it was not given.</summary>
    public object? Member(string name, Type enumeration)
    {
        if (Text(name) is null)
        {
            return null;
        }

        var words = Array.ConvertAll(Enum.GetNames(enumeration), Spelling.Word);
        return Enum.GetValues(enumeration).GetValue(Choice(name, words)!.Value);
    }

    public SettingsException Refuse(string name, string demand) =>
        new($"{name} is {Wording.Quote(Text(name))}; it must be {demand}.");

    /// <param name="known">Every keyword that may be given.</param>
    /// <param name="taker">What takes them, for the message.</param>
    /// <param name="advice">Ends the message.</param>
    public void RequireAmong(IReadOnlyCollection<string> known, string taker, string advice)
    {
        if (_texts.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new KeywordException(
                $"{taker} takes no keyword {Wording.Quote(unknown)}.{Wording.Suggest(unknown, known)} {advice}"
            );
        }
    }

    /// <summary>The keywords that stand for some of the tool's options, as its command line would have them.</summary>
    public string[] Arguments(IEnumerable<Symbol> options)
    {
        var arguments = new List<string>();
        foreach (var option in options)
        {
            if (Text(Spelling.Keyword(option.Name)) is { } text)
            {
                arguments.AddRange(option.Name, text);
            }
        }

        return [.. arguments];
    }

    /// <summary>Has the tool's own options read the keywords that stand for them.</summary>
    public ParseResult Parse(Symbol[] options, params string[] further)
    {
        var command = new Command("soilheat");
        foreach (var option in options)
        {
            command.Options.Add((Option)option);
        }

        var call = command.Parse([.. Arguments(options), .. further], new() { ResponseFileTokenReplacer = null });
        if (call.Errors is [var error, ..])
        {
            var name = error.SymbolResult is OptionResult wrong ? $"{Spelling.Keyword(wrong.Option.Name)}: " : "";
            throw new SettingsException(name + error.Message.Replace("\t", "").ReplaceLineEndings(" "));
        }

        return call;
    }
}
