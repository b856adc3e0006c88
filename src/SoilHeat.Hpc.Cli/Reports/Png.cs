using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using OxyPlot;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>An image with a byte per pixel. OxyPlot's own PNG has four, and does not compress them.</summary>
internal sealed class Png(int width, int height)
{
    // Each row starts with its filter, which stays 0 for none.
    private readonly byte[] _rows = new byte[(width + 1) * height];

    /// <summary>A pixel's place in the palette, with y from the top.</summary>
    public ref byte this[int x, int y] => ref _rows[y * (width + 1) + 1 + x];

    public byte[] Encode(IEnumerable<OxyColor> palette)
    {
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        using var packed = new MemoryStream();
        using (
            var zlib = new ZLibStream(
                packed,
                new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding }
            )
        )
        {
            zlib.Write(_rows);
        }

        using var file = new MemoryStream();
        file.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        WriteChunk(file, [.. "IHDR"u8, .. header]);
        WriteChunk(file, [.. "PLTE"u8, .. palette.SelectMany(colour => new[] { colour.R, colour.G, colour.B })]);
        WriteChunk(file, [.. "IDAT"u8, .. packed.ToArray()]);
        WriteChunk(file, "IEND"u8);
        return file.ToArray();
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> typeAndData)
    {
        Span<byte> number = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(number, typeAndData.Length - 4);
        file.Write(number);
        file.Write(typeAndData);
        BinaryPrimitives.WriteUInt32BigEndian(number, Crc32.HashToUInt32(typeAndData));
        file.Write(number);
    }
}
