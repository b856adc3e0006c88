using System.Globalization;
using nietras.SeparatedValues;

namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>One row of the table. The depth is positive downward, and null where the table is blank.</summary>
internal sealed record HeightEntry(string Column, DateTime Since, double? Depth, string Comment);

/// <summary>AmeriFlux's measurement height table, of which only the buried sensors are kept.</summary>
internal static class HeightTable
{
    public static ILookup<string, HeightEntry> Read(string path)
    {
        var rows = new List<(string Site, HeightEntry Entry)>();
        try
        {
            using var reader = Sep
                .Auto.Reader(o =>
                    o with
                    {
                        Unescape = true,
                        Trim = SepTrim.All,
                        ColNameComparer = StringComparer.OrdinalIgnoreCase,
                        DisableColCountCheck = true,
                    }
                )
                .FromText(Reading.TextDecoding.ReadAll(path));
            if (Array.Find(["Site_ID", "Variable", "Height"], name => !reader.Header.TryIndexOf(name, out _)) is { } absent)
            {
                throw new SettingsException(
                    $"{path} has no column {absent}, so it is not AmeriFlux's measurement height table. Check --heights."
                );
            }

            foreach (var row in reader)
            {
                var (cells, place) = (row[..].ToStringsArray(), $"{path}, line {row.LineNumberFrom}");
                string Cell(string name) =>
                    reader.Header.TryIndexOf(name, out var index) && index < cells.Length ? cells[index] : "";
                if (Cell("Variable").Split('_')[0].ToUpperInvariant() is "G" or "TS" or "SWC")
                {
                    rows.Add(
                        (
                            Cell("Site_ID"),
                            new(Cell("Variable"), Since(Cell("Start_Date"), place), Depth(Cell("Height"), place), Cell("Comment"))
                        )
                    );
                }
            }
        }
        catch (Exception failure)
            when (failure is IOException or InvalidDataException or ArgumentException or NotSupportedException)
        {
            throw new SettingsException(
                $"The height table {path} cannot be read: {Wording.Plain(failure.Message)} Check --heights.",
                failure
            );
        }

        return rows.ToLookup(row => row.Site, row => row.Entry, StringComparer.OrdinalIgnoreCase);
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
        : double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var height)
        && double.IsFinite(height)
            ? Math.Abs(height)
        : throw new SettingsException($"{place}: Height is {Wording.Quote(text)}; it must be a number of metres, or blank.");
}
