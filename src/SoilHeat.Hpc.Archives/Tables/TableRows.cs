using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A file format: the rows below its header, with each cell as text, so that one parser serves all formats.</summary>
internal abstract class TableRows : IDisposable
{
    private static readonly (string Extension, Func<InputFile, SiteSettings, TableRows> Open)[] Formats =
    [
        (".xlsx", (file, settings) => new WorkbookRows(file, settings)),
        (".xls", (file, settings) => new WorkbookRows(file, settings)),
        (".parquet", (file, settings) => new ParquetRows(file, settings)),
    ];

    public static IEnumerable<string> Extensions =>
        [".csv", ".tsv", ".dat", ".txt", .. Formats.Select(format => format.Extension)];

    public abstract string Format { get; }

    public abstract TableLayout Layout { get; }

    /// <summary>The current row's number, as an editor shows it.</summary>
    public abstract long Line { get; }

    /// <summary>Anything that is no other format is read as delimited text.</summary>
    public static TableRows Open(InputFile file, SiteSettings settings) =>
        InputFile.Has(file.Name, ".zip")
            ? throw new InputException(
                $"{file} is a damaged zip, or holds no station file. Download it again, or unpack it and pass the table."
            )
            : Array.Find(Formats, format => InputFile.Has(file.Name, format.Extension)).Open?.Invoke(file, settings)
                ?? new TextRows(file, settings);

    /// <summary>Advances, and returns the row's number of cells; −1 at the end.</summary>
    public abstract int Next();

    /// <summary>Valid until the next call.</summary>
    public abstract ReadOnlySpan<char> Cell(int column);

    /// <summary>Adds the row's numbers to their columns, and returns the first column whose cell is none.</summary>
    public virtual FileColumn? ReadNumbers(FileColumn[] columns, NumberParser parser)
    {
        foreach (var column in columns)
        {
            if (!column.TryAdd(Cell(column.Index), parser))
            {
                return column;
            }
        }

        return null;
    }

    public abstract void Dispose();

    /// <summary>Loggers and spreadsheets wrap cells in spaces and in any number of quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) =>
        cell is [> '"' and < '\u007F', .., > '"' and < '\u007F'] ? cell : Trimmed(cell);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> cell) => cell.Trim("\"\t \u00A0\uFEFF");

    protected static string TextOf(object? value) =>
        value switch
        {
            DateTime time => Invariant($"{time.AddMilliseconds(500):yyyy-MM-dd HH:mm:ss}"),
            DateTimeOffset time => Invariant($"{time:yyyy-MM-dd HH:mm:sszzz}"),
            DateOnly date => Invariant($"{date:yyyy-MM-dd}"),
            TimeOnly time => Invariant($"{time:HH:mm:ss}"),
            _ => Bare(Invariant($"{value}")).ToString(),
        };
}
