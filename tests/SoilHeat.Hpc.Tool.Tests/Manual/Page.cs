using System.Text.RegularExpressions;

namespace SoilHeat.Hpc.Tool.Tests.Manual;

/// <summary>The README or a page of docs/.</summary>
internal sealed class Page(string name)
{
    public static IEnumerable<string> Names =>
        Directory
            .GetFiles(Repository.PathOf("docs"), "*.md")
            .Select(path => "docs/" + Path.GetFileName(path))
            .Append("README.md");

    public string Text { get; } = File.ReadAllText(Repository.PathOf(name));

    public IEnumerable<(string Language, string[] Lines)> Blocks =>
        Regex
            .Matches(Text, "^```(\\w+)\n(.*?)\n```", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(block => (block.Groups[1].Value, block.Groups[2].Value.Split('\n')));

    /// <summary>The cells of every table row that starts with code.</summary>
    public IEnumerable<string[]> Rows =>
        Text.Split('\n')
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line[1..^1].Split('|', StringSplitOptions.TrimEntries));

    public static IEnumerable<string> CodeIn(string text) =>
        Regex.Matches(text, "`([^`\n]+)`").Select(code => code.Groups[1].Value);
}
