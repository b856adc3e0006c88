using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>One sheet of an Excel workbook.</summary>
internal sealed class WorkbookRows : TableRows
{
    private readonly IExcelDataReader _reader;
    private long _line;

    static WorkbookRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorkbookRows(InputFile file, SiteSettings settings)
    {
        var stream = file.OpenSeekable();
        try
        {
            RequireModestSize(file, stream);
            _reader = ExcelReaderFactory.CreateReader(stream);
            (var sheet, Layout) = ChooseSheet(file, settings);
            Format = $"workbook, sheet {Wording.Quote(sheet)}";
            _reader.Reset();
            while (_reader.Name != sheet && _reader.NextResult()) { }

            while (_line < Layout.RowsAbove && Next() >= 0) { }
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public override string Format { get; }

    public override TableLayout Layout { get; }

    public override long Line => _line;

    public override int Next() => (++_line, _reader.Read()).Item2 ? _reader.FieldCount : -1;

    // A time of day alone is a date in 1899 to a spreadsheet.
    public override ReadOnlySpan<char> Cell(int column) =>
        _reader.GetValue(column) is var value && value is DateTime { Year: < 1900 } time
            ? TextOf(TimeOnly.FromDateTime(time.AddMilliseconds(500)))
            : TextOf(value);

    public override void Dispose() => _reader.Dispose();

    private static void RequireModestSize(InputFile file, Stream stream)
    {
        if (stream.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (zip.Entries.Sum(entry => (double)entry.Length) > Limits.BytesInMemory)
            {
                throw Limits.Exceeded($"{file}", "bytes unpacked", Limits.BytesInMemory);
            }
        }

        stream.Position = 0;
    }

    private (string Sheet, TableLayout Layout) ChooseSheet(InputFile file, SiteSettings settings)
    {
        var sheets = new List<(string Name, string[][] Rows)>();
        do
        {
            sheets.Add((_reader.Name, [.. Preview()]));
        } while (_reader.NextResult());

        var asked = sheets.FindAll(sheet =>
            settings.Sheet is null || sheet.Name.Equals(settings.Sheet, StringComparison.OrdinalIgnoreCase)
        );
        var tables = asked
            .Select(sheet => (sheet.Name, Layout: TableLayout.Find(file, sheet.Rows, settings)!))
            .Where(sheet => sheet.Layout is not null)
            .ToList();
        return tables.Count == 1 ? tables[0]
            : tables.Count == 0 && asked.Count > 0 ? throw TableLayout.NotFound(file, asked[0].Rows, settings)
            : throw new InputException(
                $"{file} has the sheets {Wording.List(sheets.ConvertAll(sheet => sheet.Name))}. "
                    + "Pass --sheet with the one to read."
            );
    }

    private IEnumerable<string[]> Preview()
    {
        for (var i = 0; i < Limits.PreambleRows && _reader.Read(); i++)
        {
            yield return [.. Enumerable.Range(0, _reader.FieldCount).Select(column => Cell(column).ToString())];
        }
    }
}
