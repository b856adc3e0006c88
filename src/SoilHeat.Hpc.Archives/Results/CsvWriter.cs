using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace SoilHeat.Hpc.Archives.Results;

/// <summary>
/// CSV, made a tile of rows at a time: each column formats its cells, and these are then strung into rows.
/// </summary>
internal static class CsvWriter
{
    private const int TileBytes = 1 << 18;

    public static void Write(
        Action<ReadOnlySpan<byte>> write,
        IEnumerable<Column[]> parts,
        CancellationToken cancellation
    )
    {
        foreach (var (index, columns) in parts.Index())
        {
            if (index == 0)
            {
                var names = columns.Select(column => TextColumn.Escape(column.Name));
                write(Encoding.UTF8.GetBytes(string.Join(',', names) + "\n"));
            }

            WriteRows(write, columns, cancellation);
        }
    }

    private static void WriteRows(Action<ReadOnlySpan<byte>> write, Column[] columns, CancellationToken cancellation)
    {
        var rowWidth = columns.Sum(column => column.Width + 1);
        var tile = Math.Clamp(TileBytes / rowWidth, 1, Math.Max(1, columns[0].Count));
        var cells = Array.ConvertAll(columns, column => new CellTile(column.Width, tile));
        var text = ArrayPool<byte>.Shared.Rent(tile * rowWidth);
        for (var first = 0; first < columns[0].Count; first += tile)
        {
            cancellation.ThrowIfCancellationRequested();
            var rows = Math.Min(tile, columns[0].Count - first);
            for (var c = 0; c < columns.Length; c++)
            {
                columns[c].Format(first, cells[c].Slots, cells[c].Lengths.AsSpan(0, rows));
            }

            write(text.AsSpan(0, StringTogether(cells, rows, text)));
        }

        ArrayPool<byte>.Shared.Return(text);
    }

    /// <returns>The length of the text.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int StringTogether(CellTile[] columns, int rows, Span<byte> text)
    {
        var used = 0;
        for (var row = 0; row < rows; row++)
        {
            foreach (var column in columns)
            {
                // A copy of fixed size needs no call; what it takes too much is overwritten.
                var slot = row * column.Width;
                var length = column.Lengths[row];
                column.Slots.AsSpan(slot, Column.NumberWidth).CopyTo(text[used..]);
                if (length > Column.NumberWidth)
                {
                    column.Slots.AsSpan(slot, length).CopyTo(text[used..]);
                }

                used += length;
                text[used++] = (byte)',';
            }

            text[used - 1] = (byte)'\n';
        }

        return used;
    }

    private sealed class CellTile(int width, int rows)
    {
        public int Width { get; } = width;

        public byte[] Slots { get; } = new byte[rows * width];

        public int[] Lengths { get; } = new int[rows];
    }
}
