using System.Runtime.CompilerServices;
using System.Text;
using Parquet;
using Parquet.Schema;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Results;

/// <summary>
/// Writes a table as CSV or Parquet, by its name. A table comes in parts with the same columns, so that it need not fit in
/// memory.
/// </summary>
internal static class TableWriter
{
    public static bool NamesFile(string path) => InputFile.Has(path, ".csv") || InputFile.Has(path, ".parquet");

    /// <returns>The file's hash.</returns>
    public static string Save(
        string path,
        IEnumerable<Column[]> parts,
        CancellationToken cancellation,
        Action<Action>? idly = null
    ) =>
        AtomicFile.Write(
            path,
            stream =>
            {
                if (InputFile.Has(path, ".parquet"))
                {
                    WriteParquet(stream, parts, cancellation).GetAwaiter().GetResult();
                }
                else
                {
                    WriteCsv(bytes => stream.Write(bytes), parts, cancellation);
                }
            },
            idly
        );

    public static void Print(TextWriter output, IEnumerable<Column[]> parts, CancellationToken cancellation) =>
        WriteCsv(bytes => output.Write(Encoding.UTF8.GetString(bytes)), parts, cancellation);

    private static void WriteCsv(
        Action<ReadOnlySpan<byte>> write,
        IEnumerable<Column[]> parts,
        CancellationToken cancellation
    )
    {
        foreach (var (index, columns) in parts.Index())
        {
            if (index == 0)
            {
                write(
                    Encoding.UTF8.GetBytes(
                        string.Join(',', columns.Select(column => TextColumn.Escape(column.Name))) + "\n"
                    )
                );
            }

            WriteRows(write, columns, cancellation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteRows(Action<ReadOnlySpan<byte>> write, Column[] columns, CancellationToken cancellation)
    {
        var widths = Array.ConvertAll(columns, column => column.Width);
        var tile = Math.Clamp((1 << 17) / widths.Sum(), 1, Math.Max(1, columns[0].Count));
        var (slots, lengths) = (
            Array.ConvertAll(widths, width => new byte[tile * width]),
            Array.ConvertAll(widths, _ => new int[tile])
        );
        var buffer = new byte[tile * (widths.Sum() + widths.Length)];
        for (var first = 0; first < columns[0].Count; first += tile)
        {
            cancellation.ThrowIfCancellationRequested();
            var (rows, used) = (Math.Min(tile, columns[0].Count - first), 0);
            for (var c = 0; c < columns.Length; c++)
            {
                columns[c].Format(first, slots[c], lengths[c].AsSpan(0, rows));
            }

            for (var row = 0; row < rows; row++)
            {
                for (var c = 0; c < columns.Length; c++)
                {
                    // A copy of fixed size needs no call; what it takes too much is overwritten.
                    var (slot, length) = (row * widths[c], lengths[c][row]);
                    slots[c].AsSpan(slot, Column.NumberWidth).CopyTo(buffer.AsSpan(used));
                    if (length > Column.NumberWidth)
                    {
                        slots[c].AsSpan(slot, length).CopyTo(buffer.AsSpan(used));
                    }

                    used += length;
                    buffer[used++] = (byte)',';
                }

                buffer[used - 1] = (byte)'\n';
            }

            write(buffer.AsSpan(0, used));
        }
    }

    private static async Task WriteParquet(Stream stream, IEnumerable<Column[]> parts, CancellationToken cancellation)
    {
        ParquetWriter? writer = null;
        DataField[] fields = [];
        foreach (var columns in parts)
        {
            fields = writer is not null ? fields : Array.ConvertAll(columns, column => new DataField(
                    column.Name,
                    column switch
                    {
                        TextColumn => typeof(string),
                        NumberColumn numbers => numbers.IsWhole ? typeof(int?) : typeof(double?),
                        _ => typeof(long),
                    }
                ));
            writer ??= await ParquetWriter
                .CreateAsync(new ParquetSchema(fields), stream, cancellationToken: cancellation)
                .ConfigureAwait(false);
            using var group = writer.CreateRowGroup();
            foreach (var (field, column) in fields.Zip(columns))
            {
                cancellation.ThrowIfCancellationRequested();
                await WriteColumn(group, field, column).ConfigureAwait(false);
            }
        }

        await writer!.DisposeAsync().ConfigureAwait(false);
    }

    private static Task WriteColumn(ParquetRowGroupWriter group, DataField field, Column column) =>
        column switch
        {
            TextColumn texts => group.WriteAsync(field, texts.Values),
            NumberColumn { IsWhole: true } counts => group.WriteAsync<int>(
                field,
                Array.ConvertAll(counts.Values, value => double.IsFinite(value) ? (int?)value : null)
            ),
            NumberColumn numbers => group.WriteAsync<double>(
                field,
                Array.ConvertAll(numbers.Values, value => double.IsFinite(value) ? (double?)value : null)
            ),
            _ => group.WriteAsync<long>(
                field,
                Enumerable.Range(0, column.Count).Select(((StampColumn)column).ValueAt).ToArray()
            ),
        };
}
