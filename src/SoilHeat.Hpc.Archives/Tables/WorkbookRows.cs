using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>One sheet of an Excel workbook.</summary>
internal sealed class WorkbookRows(IExcelDataReader reader) : TableRows
{
    private long _line;

    static WorkbookRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public override long Line => _line;

    public override int CellCount => reader.FieldCount;

    public static FileTable Read(InputFile file, TableRequest request)
    {
        var source = file.ToString();
        using var stream = file.OpenSeekable();
        RequireModestSize(source, stream);
        using var rows = new WorkbookRows(ExcelReaderFactory.CreateReader(stream));
        var (sheet, layout) = rows.ChooseSheet(source, request.Settings);
        rows.GoTo(sheet, layout.RowsAbove);
        using var table = new RowTable(source, layout, request);
        table.AddAll(rows);
        return table.Finish($"workbook, sheet {Wording.Quote(sheet)}");
    }

    public override bool Next()
    {
        _line++;
        return reader.Read();
    }

    public override ReadOnlySpan<char> Cell(int column) =>
        TicksAt(column) is { } ticks ? StampParser.TextOf(ticks) : Bare(Invariant($"{reader.GetValue(column)}"));

    public override double? NumberAt(int column) => reader.GetValue(column) as double?;

    // A time of day alone is a date in 1899 to a spreadsheet.
    public override long? TicksAt(int column) =>
        reader.GetValue(column) switch
        {
            DateTime { Year: < 1900 } time => StampParser.ToWholeSecond(time.Ticks) % TimeSpan.TicksPerDay,
            DateTime time => time.Ticks,
            _ => null,
        };

    public override void Dispose() => reader.Dispose();

    private static void RequireModestSize(string source, Stream stream)
    {
        if (stream.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (zip.Entries.Sum(entry => (double)entry.Length) > Limits.BytesInMemory)
            {
                throw Limits.Exceeded(source, "bytes unpacked", Limits.BytesInMemory);
            }
        }

        stream.Position = 0;
    }

    private (string Sheet, TableLayout Layout) ChooseSheet(string source, SiteSettings settings)
    {
        var sheets = new List<(string Name, string[][] Rows)>();
        do
        {
            sheets.Add((reader.Name, [.. FirstRows()]));
        } while (reader.NextResult());

        var asked = sheets.FindAll(sheet =>
            settings.Sheet is null || sheet.Name.Equals(settings.Sheet, StringComparison.OrdinalIgnoreCase)
        );
        var tables = new List<(string, TableLayout)>();
        foreach (var (name, rows) in asked)
        {
            if (TableLayout.Find(source, rows, settings) is { } layout)
            {
                tables.Add((name, layout));
            }
        }

        if (tables.Count == 0 && asked.Count > 0)
        {
            throw TableLayout.NotFound(source, asked[0].Rows, settings);
        }

        if (tables.Count != 1)
        {
            throw new InputException(
                $"{source} has the sheets {Wording.List(sheets.ConvertAll(sheet => sheet.Name))}. "
                    + "Pass --sheet with the one to read."
            );
        }

        return tables[0];
    }

    private IEnumerable<string[]> FirstRows()
    {
        for (var i = 0; i < Limits.PreambleRows && reader.Read(); i++)
        {
            yield return [.. Enumerable.Range(0, CellCount).Select(column => Cell(column).ToString())];
        }
    }

    private void GoTo(string sheet, int rowsAbove)
    {
        reader.Reset();
        while (reader.Name != sheet && reader.NextResult()) { }

        while (_line < rowsAbove && Next()) { }
    }
}
