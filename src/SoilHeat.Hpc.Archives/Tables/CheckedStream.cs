using System.IO.Compression;
using System.IO.Hashing;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>
/// An unpacking stream that notices damage. .NET's own end a cut-off gzip, and pass a bad zip entry, without a word.
/// </summary>
internal sealed class CheckedStream(Stream inner, IDisposable owner, Crc32? checksum, Func<long, bool> isWhole) : Stream
{
    private long _count;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => _count;
        set => throw new NotSupportedException();
    }

    public static CheckedStream Zip(ZipArchiveEntry entry, ZipArchive zip)
    {
        var checksum = new Crc32();
        return new(entry.Open(), zip, checksum, length =>
            length == entry.Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32
        );
    }

    /// <summary>A gzip ends with the length of its last member, which in a cut-off file is as good as random.</summary>
    public static CheckedStream Gzip(Stream packed) =>
        new(new GZipStream(packed, CompressionMode.Decompress), packed, null, length =>
        {
            if (!packed.CanSeek || packed.Length < 18)
            {
                return !packed.CanSeek;
            }

            Span<byte> trailer = stackalloc byte[4];
            packed.Seek(-4, SeekOrigin.End);
            packed.ReadExactly(trailer);
            return System.Buffers.Binary.BinaryPrimitives.ReadUInt32LittleEndian(trailer) <= length;
        });

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = inner.Read(buffer);
        checksum?.Append(buffer[..count]);
        _count += count;
        return count > 0 || buffer.IsEmpty || isWhole(_count)
            ? count
            : throw new InvalidDataException("Its packed data is cut off or damaged.");
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        owner.Dispose();
        base.Dispose(disposing);
    }
}
