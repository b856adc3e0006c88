using System.Text;

namespace SoilHeat.Hpc.Archives.Results;

/// <summary>
/// Writes a table in the format that its name asks for. A table comes in parts with the same columns, so that it need
/// not fit in memory.
/// </summary>
internal static class TableWriter
{
    private static readonly Format[] Formats =
    [
        new(".csv", (stream, parts, cancellation) => CsvWriter.Write(stream.Write, parts, cancellation)),
        new(".parquet", (stream, parts, cancellation) => ParquetTableWriter.Write(stream, parts, cancellation)),
        new(".nc", (stream, parts, cancellation) => NetCdfWriter.Write(stream, parts, cancellation)),
    ];

    public static bool NamesFile(string path) => FormatOf(path) is not null;

    /// <returns>The file's hash.</returns>
    public static string Save(string path, IEnumerable<Column[]> parts, CancellationToken cancellation) =>
        AtomicFile.Write(path, Filling(path, parts, cancellation));

    /// <summary>What writes the table into the file of that name.</summary>
    public static Action<Stream> Filling(string path, IEnumerable<Column[]> parts, CancellationToken cancellation) =>
        stream => (FormatOf(path) ?? Formats[0]).Write(stream, parts, cancellation);

    public static void Print(TextWriter output, IEnumerable<Column[]> parts, CancellationToken cancellation) =>
        CsvWriter.Write(bytes => output.Write(Encoding.UTF8.GetString(bytes)), parts, cancellation);

    private static Format? FormatOf(string path) =>
        Array.Find(Formats, format => Paths.HasExtension(path, format.Extension));

    /// <summary>A format that is written from start to end, since the stream hashes it as it goes.</summary>
    private sealed record Format(string Extension, Action<Stream, IEnumerable<Column[]>, CancellationToken> Write);
}
