using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Small station files whose every value is known.</summary>
internal static class MadeUp
{
    public const int Steps = 4 * 48;

    // Days 11 to 14, so that some dates are ambiguous and the file as a whole is not.
    public static readonly DateTime Start = new(2024, 6, 11);

    public static double[] Plates => [.. Enumerable.Range(0, Steps).Select(Plate)];

    /// <summary>A daily wave that peaks at 14:00, and no two days alike.</summary>
    public static double Plate(int n) =>
        Math.Round(40 * Math.Cos((n - 27.5) * Math.Tau / 48) + n % 480 / 100.0 + 0.123, 3);

    public static DateTime Time(double n) => Start.AddMinutes(30 * n);

    public static string Stamp(double n, string format = "yyyyMMddHHmm") =>
        Time(n).ToString(format, CultureInfo.InvariantCulture);

    public static string Text(double value) =>
        double.IsNaN(value) ? "-9999" : value.ToString(CultureInfo.InvariantCulture);

    public static string Lines(string header, Func<int, FormattableString> row, int count = Steps) =>
        header
        + "\n"
        + string.Concat(Enumerable.Range(0, count).Select(n => FormattableString.Invariant(row(n)) + "\n"));

    public static string AmeriFlux(int from = 0, int to = Steps) => AmeriFlux(from..to, ("G_1_1_1", Plate));

    public static string AmeriFlux(params (string Name, Func<int, double> Value)[] columns) =>
        AmeriFlux(..Steps, columns);

    public static string AmeriFlux(Range steps, params (string Name, Func<int, double> Value)[] columns)
    {
        FormattableString Row(int n) =>
            $"{Stamp(n)},{Stamp(n + 1)},{string.Join(',', columns.Select(column => Text(column.Value(n))))}";
        var header = "TIMESTAMP_START,TIMESTAMP_END," + string.Join(',', columns.Select(column => column.Name));
        return Lines(header, row => Row(steps.Start.Value + row), steps.End.Value - steps.Start.Value);
    }

    /// <summary>The text with its lines edited; the header is line 0.</summary>
    public static string Edited(this string text, Action<List<string>> edit)
    {
        var lines = text.TrimEnd('\n').Split('\n').ToList();
        edit(lines);
        return string.Join('\n', lines) + "\n";
    }

    public static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = Start;
                using var stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return packed.ToArray();
    }

    /// <summary>
    /// A workbook whose sheets each have a title, a header, and rows of a real date cell and a number.
    /// </summary>
    public static byte[] Workbook(params (string Name, Func<int, double> Plate)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Words(params string[] cells) =>
            $"<row>{string.Concat(cells.Select(cell => $"<c t='inlineStr'><is><t>{cell}</t></is></c>"))}</row>";
        static string Links(string links) =>
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>";
        var numbers = Enumerable.Range(0, sheets.Length).ToArray();
        return Zip([
            ("_rels/.rels", Links($"<Relationship Id='w' Type='{Kinds}/officeDocument' Target='xl/workbook.xml'/>")),
            (
                "xl/_rels/workbook.xml.rels",
                Links(
                    $"<Relationship Id='s' Type='{Kinds}/styles' Target='styles.xml'/>"
                        + string.Concat(
                            numbers.Select(i =>
                                $"<Relationship Id='r{i}' Type='{Kinds}/worksheet' Target='worksheets/{i}.xml'/>"
                            )
                        )
                )
            ),
            (
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Kinds}'><sheets>"
                    + string.Concat(
                        numbers.Select(i => $"<sheet name='{sheets[i].Name}' sheetId='{i + 1}' r:id='r{i}'/>")
                    )
                    + "</sheets></workbook>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>"
            ),
            .. numbers.Select(i =>
                (
                    $"xl/worksheets/{i}.xml",
                    Lines($"<worksheet {Main}><sheetData>{Words("Field notes")}{Words("TIMESTAMP_START", "G")}", n =>
                        $"<row><c s='1'><v>{Time(n).ToOADate()}</v></c><c><v>{sheets[i].Plate(n)}</v></c></row>"
                    ) + "</sheetData></worksheet>"
                )
            ),
        ]);
    }
}
