using System.Buffers;
using System.IO.Hashing;

namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>A page's CRC-32, of its bytes as they are stored. Parquet.Net does not test it.</summary>
internal static class PageChecksum
{
    /// <param name="stream">At the page's first byte, where it is left.</param>
    /// <param name="length">Of the page, without its header.</param>
    /// <param name="stated">By the header.</param>
    /// <param name="source">The file, for messages.</param>
    public static void Require(Stream stream, long length, uint stated, string source)
    {
        var start = stream.Position;
        var checksum = new Crc32();
        var buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
        for (var left = length; left > 0; left -= buffer.Length)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(part);
            checksum.Append(part);
        }

        ArrayPool<byte>.Shared.Return(buffer);
        if (checksum.GetCurrentHashAsUInt32() != stated)
        {
            throw Damage.In(source, Invariant($"the page at byte {start:N0} does not match its checksum"));
        }

        stream.Position = start;
    }
}
