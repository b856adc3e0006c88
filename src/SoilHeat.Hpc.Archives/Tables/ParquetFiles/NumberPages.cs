using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Parquet.Meta;

namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>Turns the values that are present into cells, one for one.</summary>
internal delegate void Conversion<TStored, TCell>(ReadOnlySpan<TStored> stored, Span<TCell> cells);

/// <summary>
/// Reads numbers as most writers store them: in pages of version 1, plain or by a dictionary, packed by Snappy or not
/// at all. Parquet.Net copies each value several times, which takes longer than parsing it from text.
/// </summary>
/// <param name="stream">The file, whose pages' sizes have been checked.</param>
/// <param name="source">For messages.</param>
internal sealed class NumberPages(Stream stream, string source) : IDisposable
{
    private byte[] _page = [];
    private int[] _integers = [];

    /// <summary>Moves the cells that are present, which come packed at the start, to their rows.</summary>
    public static void SpreadOut<TCell>(Span<TCell> cells, ReadOnlySpan<int> isPresent, int present, TCell missing)
    {
        for (var end = cells.Length; end > present; )
        {
            var runStart = isPresent[..end].LastIndexOf(0) + 1;
            present -= end - runStart;
            cells.Slice(present, end - runStart).CopyTo(cells[runStart..]);
            end = isPresent[..runStart].LastIndexOfAnyExcept(0) + 1;
            cells[end..runStart].Fill(missing);
        }
    }

    /// <summary>One column of one row group. False if it is stored in any other way.</summary>
    public bool TryRead<TStored, TCell>(
        ColumnMetaData chunk,
        bool isNullable,
        Conversion<TStored, TCell> convert,
        Span<TCell> cells,
        TCell missing
    )
        where TStored : struct
    {
        if (
            TypeOf(chunk) != typeof(TStored)
            || chunk.Codec is not (CompressionCodec.SNAPPY or CompressionCodec.UNCOMPRESSED)
        )
        {
            return false;
        }

        TCell[] dictionary = [];
        stream.Position = ParquetSizes.StartOf(chunk);
        while (!cells.IsEmpty)
        {
            var page = new PageHeader(new ThriftWalker(stream, stream.Length, source).Walk());
            var isData = (page.HasPlainValues || page.HasIndices) && (page.HasRunsOfPresence || !isNullable);
            if (!isData && !page.IsPlainDictionary)
            {
                return false;
            }

            var bytes = Unpack(page, chunk.Codec);
            if (!isData)
            {
                var entries = Plain<TStored>(bytes, (int)page.DictionaryEntries);
                dictionary = new TCell[entries.Length];
                convert(entries, dictionary);
                continue;
            }

            var rows = cells[..(int)page.Rows];
            Borrow(ref _integers, 2 * rows.Length);
            var isPresent = _integers.AsSpan(0, rows.Length);
            var present = isNullable ? ReadPresence(ref bytes, isPresent) : rows.Length;
            if (page.HasPlainValues)
            {
                convert(Plain<TStored>(bytes, present), rows);
            }
            else if (present > 0)
            {
                // The indices' width in bits comes first.
                var indices = _integers.AsSpan(rows.Length, present);
                ReadRuns(bytes[1..], bytes[0], indices);
                LookUp<TCell>(indices, dictionary, rows);
            }

            SpreadOut(rows, isPresent, present, missing);
            cells = cells[rows.Length..];
        }

        return true;
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_page);
        ArrayPool<int>.Shared.Return(_integers);
    }

    private static System.Type? TypeOf(ColumnMetaData chunk) =>
        chunk.Type switch
        {
            Parquet.Meta.Type.DOUBLE => typeof(double),
            Parquet.Meta.Type.FLOAT => typeof(float),
            Parquet.Meta.Type.INT64 => typeof(long),
            Parquet.Meta.Type.INT32 => typeof(int),
            _ => null,
        };

    /// <summary>Makes a borrowed array at least so long.</summary>
    private static void Borrow<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            var longer = ArrayPool<T>.Shared.Rent(length);
            ArrayPool<T>.Shared.Return(array);
            array = longer;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp<TCell>(ReadOnlySpan<int> indices, TCell[] dictionary, Span<TCell> cells)
    {
        for (var i = 0; i < indices.Length; i++)
        {
            if (indices[i] >= dictionary.Length)
            {
                throw Unsound();
            }

            cells[i] = dictionary[indices[i]];
        }
    }

    private ReadOnlySpan<TStored> Plain<TStored>(ReadOnlySpan<byte> bytes, int count)
        where TStored : struct
    {
        var values = MemoryMarshal.Cast<byte, TStored>(bytes);
        if (values.Length < count)
        {
            throw Unsound();
        }

        return values[..count];
    }

    private ReadOnlySpan<byte> Unpack(PageHeader page, CompressionCodec codec)
    {
        var isPacked = codec == CompressionCodec.SNAPPY;
        var space = isPacked ? (int)page.UnpackedBytes : 0;
        var length = checked(space + (int)page.PackedBytes);
        Borrow(ref _page, length);
        var bytes = _page.AsSpan(0, length);
        stream.ReadExactly(bytes[space..]);
        if (isPacked && !Snappy.TryUnpack(bytes, space))
        {
            throw Unsound();
        }

        return isPacked ? bytes[..space] : bytes;
    }

    /// <summary>A page starts with the length of these flags, and then has them as runs.</summary>
    /// <returns>The number of values that are present.</returns>
    private int ReadPresence(ref ReadOnlySpan<byte> bytes, Span<int> isPresent)
    {
        var length = bytes.Length < 4 ? -1 : BinaryPrimitives.ReadInt32LittleEndian(bytes);
        if (length < 0 || length > bytes.Length - 4)
        {
            throw Unsound();
        }

        var runs = bytes.Slice(4, length);
        bytes = bytes[(4 + length)..];
        if (HeadOf(runs, out var headLength) == 2L * isPresent.Length && runs[headLength..] is [1])
        {
            // One run of ones: no value is missing, and the flags are not needed.
            return isPresent.Length;
        }

        ReadRuns(runs, 1, isPresent);
        return isPresent.Length - isPresent.Count(0);
    }

    /// <summary>Each run has a count, whose lowest bit tells groups of eight packed values from one repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRuns(ReadOnlySpan<byte> bytes, int width, Span<int> values)
    {
        while (!values.IsEmpty)
        {
            var head = HeadOf(bytes, out var headLength);
            var isPacked = (head & 1) == 1;
            var run = values[..(int)Math.Min(values.Length, isPacked ? 8 * (head >> 1) : head >> 1)];
            var length = isPacked ? ((long)run.Length * width + 7) / 8 : (width + 7) / 8;
            if (headLength is 0 or > 5 || width > 31 || length > bytes.Length - headLength)
            {
                throw Unsound();
            }

            bytes = bytes[headLength..];
            if (isPacked)
            {
                ReadPacked(bytes, width, run);
            }
            else
            {
                run.Fill(BitsAt(bytes, 0, width));
            }

            bytes = bytes[(int)length..];
            values = values[run.Length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadPacked(ReadOnlySpan<byte> bytes, int width, Span<int> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = BitsAt(bytes, (long)i * width, width);
        }
    }

    /// <summary>The number before a run, in seven bits of each byte. Its length is 0 if it has no end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long HeadOf(ReadOnlySpan<byte> bytes, out int length)
    {
        length = bytes.IndexOfAnyInRange((byte)0, (byte)0x7F) + 1;
        var head = 0L;
        for (var i = Math.Min(length, 5) - 1; i >= 0; i--)
        {
            head = (head << 7) + (bytes[i] & 0x7F);
        }

        return head;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BitsAt(ReadOnlySpan<byte> bytes, long bit, int width)
    {
        var rest = bytes[(int)(bit >> 3)..];
        if (!BinaryPrimitives.TryReadInt64LittleEndian(rest, out var word))
        {
            for (var i = 0; i < rest.Length; i++)
            {
                word |= (long)rest[i] << (8 * i);
            }
        }

        return (int)((word >> (int)(bit & 7)) & ((1L << width) - 1));
    }

    private InputException Unsound() => Damage.In(source, "a page's values do not fit its header");
}
