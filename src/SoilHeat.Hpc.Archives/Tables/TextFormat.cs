namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Delimited text: AmeriFlux, FLUXNET, TOA5, and whatever a spreadsheet saves.</summary>
internal static class TextFormat
{
    public static FileTable Read(InputFile file, ByteWindow bytes, TableRequest request)
    {
        using var text = new TextFile(bytes);
        var (layout, separator) = FindLayout(text, bytes.Source, request.Settings);
        using var table = new RowTable(bytes.Source, layout, request);
        table.Expect(RowForecast.Of(file, text, layout, separator, request.Settings));
        foreach (var rows in text.RowsBelow(layout.RowsAbove, separator, layout.Names.Length))
        {
            table.AddAll(rows);
        }

        var between = separator == '\t' ? "tabs" : $"'{separator}'";
        return table.Finish($"{KindOf(layout)}, {text.SavedAs.WebName}, separated by {between}");
    }

    private static (TableLayout Layout, char Separator) FindLayout(TextFile text, string source, SiteSettings settings)
    {
        foreach (var separator in TextFile.Separators)
        {
            if (TableLayout.Find(source, text.FirstRows(separator), settings) is { } layout)
            {
                return (layout, separator);
            }
        }

        throw TableLayout.NotFound(source, text.FirstLines().Select(line => new[] { line }), settings);
    }

    private static string KindOf(TableLayout layout) =>
        layout switch
        {
            { IsToa5: true } => "Campbell TOA5",
            { End: >= 0 } => "AmeriFlux or FLUXNET",
            _ => "delimited text",
        };
}
