using System.Net;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Results;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>
/// One page with no script and no link, so that it opens offline. All text goes through these methods, which escape it.
/// </summary>
internal static class HtmlPage
{
    /// <summary>Sites that get plots, which keeps any page under 3 MB.</summary>
    public const int MaxSites = 5;

    private static readonly string[] Style =
    [
        "body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1040px; "
            + "margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }",
        "h2 { border-top: 1px solid #ccc; padding-top: 1em; }",
        "table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums; "
            + "overflow-wrap: normal; }",
        "th, td { padding: 2px 14px 2px 0; text-align: left; border-bottom: 1px solid #eee; }",
        "figure { display: inline-block; vertical-align: top; margin: 1em 8px 0 0; max-width: 100%; }",
        "figcaption { margin-bottom: 4px; }",
        "svg { width: 100%; height: auto; }",
        "svg text { font-family: Arial, Helvetica, sans-serif; }",
        "svg image { image-rendering: pixelated; }",
        ".warning { color: #8a3b00; font-weight: 600; }",
        "footer { color: #666; margin-top: 2em; }",
    ];

    private const string Viewport = """<meta name="viewport" content="width=device-width, initial-scale=1">""";
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
    private const string Conventions = "Flux is positive into the soil, and times are on the station's clock.";

    public static void Save(string path, string title, IReadOnlyCollection<string> sections) =>
        AtomicFile.WriteText(
            path,
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">{Viewport}
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            {Tag("title", title)}<style>{string.Join('\n', Style)}</style></head>
            <body>{Tag("h1", title)}
            {string.Join('\n', sections)}
            <footer>soilheat {RunRecord.ToolVersion}. {Conventions} At most {MaxSites} sites are plotted.</footer>
            </body></html>

            """
        );

    public static string Tag(string name, string text) => $"<{name}>{WebUtility.HtmlEncode(text)}</{name}>";

    public static string Table(IReadOnlyList<string[]> rows) =>
        $"<table>{string.Concat(rows.Select((cells, i) => Row(i == 0 ? "th" : "td", cells)))}</table>";

    public static string List(IEnumerable<Note> notes) => $"<ul>{string.Concat(notes.Select(Item))}</ul>";

    public static string Figure(string title, string caption, string svg, int width) =>
        $"<figure style=\"width:{width}px\"><figcaption>{Tag("b", title + ".")} "
        + $"{WebUtility.HtmlEncode(caption)}</figcaption>{svg}</figure>\n";

    private static string Row(string tag, string[] cells) =>
        $"<tr>{string.Concat(cells.Select(cell => Tag(tag, cell)))}</tr>\n";

    private static string Item(Note note) =>
        $"<li{(note.IsWarning ? " class=\"warning\"" : "")}>{WebUtility.HtmlEncode(note.Text)}</li>\n";
}
