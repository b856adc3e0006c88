using System.Buffers.Binary;
using System.IO.Hashing;
using SoilHeat.Hpc.Archives.Tables.ParquetFiles;

namespace SoilHeat.Hpc.Archives.Results;

/// <summary>
/// Parquet.Net writes no checksums. This takes what it writes, adds a CRC-32 to the header of each page, and corrects
/// the sizes and positions in the footer for the bytes that were added.
/// </summary>
/// <param name="file">Receives the result, from start to end.</param>
internal sealed class ParquetChecksums(Stream file) : ForwardStream
{
    private const string Source = "The result";
    private const int SignatureBytes = 4;
    private const int PackedSizeField = 3;

    /// <summary>The next field's number is one higher, and it is a 32-bit integer.</summary>
    private const byte ChecksumHead = 0x15;

    private readonly MemoryStream _pending = new();
    private readonly Dictionary<long, long> _newPositions = [];
    private readonly List<long> _addedByColumn = [];
    private readonly List<long> _addedByGroup = [];
    private long _taken;
    private long _added;

    /// <summary>By their numbers in parquet.thrift.</summary>
    private enum FooterField
    {
        GroupSize = 4_02,
        GroupPosition = 4_05,
        GroupPackedSize = 4_06,
        ColumnPosition = 4_01_02,
        ColumnSize = 4_01_03_06,
        ColumnPackedSize = 4_01_03_07,
        DataPosition = 4_01_03_09,
        DictionaryPosition = 4_01_03_11,
    }

    public override bool CanRead => false;

    public override bool CanWrite => true;

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    public override void Write(ReadOnlySpan<byte> buffer) => _pending.Write(buffer);

    public override void Write(byte[] buffer, int offset, int count) => _pending.Write(buffer, offset, count);

    public void StartGroup() => _addedByGroup.Add(0);

    /// <summary>Passes on the pages of the column that was just written.</summary>
    public void EndColumn()
    {
        var addedBefore = _added;
        _pending.Position = _taken == 0 ? SignatureBytes : 0;
        file.Write(Pending(0, _pending.Position));
        while (_pending.Position < _pending.Length)
        {
            _newPositions[_taken + _pending.Position] = _taken + _pending.Position + _added;
            PassPageOn();
        }

        _addedByColumn.Add(_added - addedBefore);
        _addedByGroup[^1] += _added - addedBefore;
        _taken += _pending.Length;
        _pending.SetLength(0);
    }

    /// <summary>Passes on the footer, its length and the signature.</summary>
    public void EndFile()
    {
        using var footer = new MemoryStream();
        var counts = new Dictionary<FooterField, int>();
        var copied = 0L;
        _pending.Position = 0;
        foreach (var integer in Integers())
        {
            var field = (FooterField)integer.Number;
            var index = counts.GetValueOrDefault(field);
            counts[field] = index + 1;
            footer.Write(Pending(copied, integer.Start));
            WriteInteger(footer, Corrected(field, integer.Value, index));
            copied = integer.End;
        }

        footer.Write(Pending(copied, _pending.Position));
        Span<byte> length = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, (int)footer.Length);
        footer.Write(length);
        footer.Write("PAR1"u8);
        footer.WriteTo(file);
    }

    protected override void Dispose(bool disposing)
    {
        _pending.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The sign goes into the lowest bit, and then seven bits into each byte.</summary>
    private static void WriteInteger(Stream stream, long value)
    {
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write7BitEncodedInt64((value << 1) ^ (value >> 63));
    }

    private long Corrected(FooterField field, long value, int index) =>
        field switch
        {
            FooterField.GroupSize or FooterField.GroupPackedSize => value + _addedByGroup[index],
            FooterField.ColumnSize or FooterField.ColumnPackedSize => value + _addedByColumn[index],
            FooterField.GroupPosition
            or FooterField.ColumnPosition
            or FooterField.DataPosition
            or FooterField.DictionaryPosition => _newPositions.GetValueOrDefault(value, value),
            _ => value,
        };

    private void PassPageOn()
    {
        var start = _pending.Position;
        var size = Integers().Find(integer => integer.Number == PackedSizeField)!;
        var page = Pending(_pending.Position, _pending.Position + size.Value);
        using var header = new MemoryStream();
        header.Write(Pending(start, size.End));
        header.WriteByte(ChecksumHead);
        WriteInteger(header, (int)Crc32.HashToUInt32(page));

        // The high half of a field's head is the step from the field before, which is now one nearer.
        var rest = Pending(size.End, _pending.Position);
        header.WriteByte((byte)(rest[0] - 0x10));
        header.Write(rest[1..]);
        header.WriteTo(file);
        file.Write(page);
        _added += header.Length - (_pending.Position - start);
        _pending.Position += page.Length;
    }

    /// <summary>Of the structure that comes next.</summary>
    private List<ThriftInteger> Integers()
    {
        var integers = new List<ThriftInteger>();
        new ThriftWalker(_pending, _pending.Length, Source).Walk(integers.Add);
        return integers;
    }

    private ReadOnlySpan<byte> Pending(long from, long to) => _pending.GetBuffer().AsSpan((int)from..(int)to);
}
