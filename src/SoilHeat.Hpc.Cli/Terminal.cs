using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Cli;

/// <summary>
/// What a command talks to: data goes to <paramref name="Output"/>, messages to <paramref name="Error"/>.
/// </summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, CancellationToken Cancellation)
{
    /// <summary>Messages go to a screen, on which a progress bar can move.</summary>
    public bool IsInteractive { get; init; }

    public static string Lines(IEnumerable<Note> notes, string prefix = "") =>
        string.Concat(notes.Select(note => $"{(note.IsWarning ? "warning" : "note")}: {prefix}{note.Text}\n"));

    /// <summary>Rows of cells with their columns lined up.</summary>
    public static string Table(IReadOnlyList<string[]> rows, string indent = "")
    {
        var widths = rows[0].Select((_, i) => rows.Max(row => row[i].Length)).ToArray();
        var text = new StringBuilder();
        foreach (var row in rows)
        {
            var cells = row.Select((cell, i) => cell.PadRight(widths[i]));
            text.Append(indent).Append(string.Join("  ", cells).TrimEnd()).Append('\n');
        }

        return text.ToString();
    }

    /// <summary>With the version of its layout, which scripts can check.</summary>
    public static string Json(JsonObject json)
    {
        json.Insert(0, "format", 1);
        return json.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    public static string Number(double value, string format) =>
        double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "-";
}

/// <summary>The exit codes that scripts rely on.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int WrongCall = 2;
    public const int Interrupted = 130;
}
