using System.Globalization;
using nietras.SeparatedValues;
using SoilHeat.Hpc.Archives.Settings;
using static SoilHeat.Hpc.Archives.Tables.ColumnName;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>AmeriFlux's measurement height table, of which only the buried sensors are kept.</summary>
internal static class HeightTable
{
    public static ILookup<string, HeightEntry> Read(string path)
    {
        try
        {
            return Rows(path).ToLookup(row => row.Site, row => row.Entry, StringComparer.OrdinalIgnoreCase);
        }
        catch (Exception failure)
            when (failure is IOException or InvalidDataException or ArgumentException or NotSupportedException)
        {
            throw new SettingsException(
                $"The height table {path} cannot be read: {Wording.Plain(failure.Message)} Check --heights.",
                failure
            );
        }
    }

    private static List<(string Site, HeightEntry Entry)> Rows(string path)
    {
        // Titles may stand above the header, and its names may be written as words.
        var lines = Tables.TextDecoding.ReadAll(path).ReplaceLineEndings("\n").Split('\n');
        var above = Math.Max(
            0,
            Array.FindIndex(lines, line => Key(line).Contains("SITEID") && Key(line).Contains("HEIGHT"))
        );
        using var reader = Sep
            .Auto.Reader(o => o with { Unescape = true, Trim = SepTrim.All, DisableColCountCheck = true })
            .FromText(string.Join('\n', lines[above..]));
        var (keys, rows) = (reader.Header.ColNames.Select(Key).ToList(), new List<(string, HeightEntry)>());
        if (Array.Find(["Site_ID", "Variable", "Height"], name => !keys.Contains(Key(name))) is { } absent)
        {
            throw new SettingsException(
                $"{path} has no column {absent}, so it is not AmeriFlux's measurement height table. Check --heights."
            );
        }

        foreach (var row in reader)
        {
            var (cells, place) = (row[..].ToStringsArray(), $"{path}, line {above + row.LineNumberFrom}");
            string Cell(string key) => cells.ElementAtOrDefault(keys.IndexOf(key)) ?? "";
            if (Cell("VARIABLE").Split('_')[0].ToUpperInvariant() is "G" or "TS" or "SWC")
            {
                var (since, depth) = (Since(Cell("STARTDATE"), place), Depth(Cell("HEIGHT"), place));
                rows.Add((Cell("SITEID"), new(Cell("VARIABLE"), since, depth, Cell("COMMENT"))));
            }
        }

        return rows;
    }

    private static DateTime Since(string text, string place) =>
        text is "" or "-9999" or "NA" ? DateTime.MinValue
        : DateTime.TryParseExact(
            text,
            ["yyyy", "yyyyMM", "yyyyMMdd", "yyyyMMddHHmm"],
            CultureInfo.InvariantCulture,
            default,
            out var time
        )
            ? time
        : throw new SettingsException(
            $"{place}: Start_Date is {Wording.Quote(text)}; it must be YYYY, YYYYMM, YYYYMMDD or YYYYMMDDHHMM."
        );

    private static double? Depth(string text, string place) =>
        text is "" or "-9999" or "NA" ? null
        : double.TryParse(
            text.Replace(',', '.').Replace('\u2212', '-'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var height
        ) && double.IsFinite(height)
            ? Math.Abs(height)
        : throw new SettingsException(
            $"{place}: Height is {Wording.Quote(text)}; it must be a number of metres, or blank."
        );
}
