using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>
/// Unpacks Snappy: a length, then elements that are each a tag and either literal bytes or a distance back to copy
/// from. A tag's low bits are its kind: 0 a literal, 1 and 2 a copy with a distance of so many bytes. Measurements pack
/// into elements of a few bytes, for which <see cref="ShortElements"/> is much quicker than Snappier.
/// </summary>
internal static class Snappy
{
    /// <summary>False if the data is damaged, or does not fill the space exactly.</summary>
    /// <param name="bytes">The space to fill, and then the packed data.</param>
    /// <param name="unpackedLength">The length of that space.</param>
    public static bool TryUnpack(Span<byte> bytes, int unpackedLength)
    {
        var read = unpackedLength + bytes[unpackedLength..].IndexOfAnyInRange((byte)0, (byte)0x7F) + 1;
        if (read == unpackedLength)
        {
            return false;
        }

        var unpacked = bytes[..unpackedLength];
        var elements = new ShortElements();
        var written = 0;
        while (read < bytes.Length)
        {
            elements.Unpack(bytes, unpackedLength, ref read, ref written);
            if (!TryUnpackOne(bytes, unpacked, ref read, ref written))
            {
                return false;
            }
        }

        return written == unpackedLength;
    }

    /// <summary>The bytes that an element unpacks to, unless it is a literal of over 60.</summary>
    public static int LengthIn(int tag) => (tag & 3) == 1 ? ((tag >> 2) & 7) + 4 : (tag >> 2) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryUnpackOne(ReadOnlySpan<byte> packed, Span<byte> unpacked, ref int read, ref int written)
    {
        var tag = packed[read++];
        var kind = tag & 3;
        var extraBytes = kind == 0 ? Math.Max(0, (tag >> 2) - 59) : 1 << (kind - 1);
        if (extraBytes > packed.Length - read)
        {
            return false;
        }

        var extra = 0L;
        for (var i = 0; i < extraBytes; i++)
        {
            extra |= (long)packed[read++] << (8 * i);
        }

        var length = kind == 0 && extraBytes > 0 ? extra + 1 : LengthIn(tag);
        if (length > unpacked.Length - written || (kind == 0 && length > packed.Length - read))
        {
            return false;
        }

        var end = written + (int)length;
        if (kind == 0)
        {
            packed.Slice(read, (int)length).CopyTo(unpacked[written..]);
            read += (int)length;
            written = end;
            return true;
        }

        var distance = kind == 1 ? ((tag >> 5) << 8) + extra : extra;
        if (distance == 0 || distance > written)
        {
            return false;
        }

        // A copy may overlap itself, and then repeats. Each round doubles what there is to repeat.
        var from = written - (int)distance;
        while (written < end)
        {
            var count = Math.Min(end - written, written - from);
            unpacked.Slice(from, count).CopyTo(unpacked[written..]);
            written += count;
        }

        return true;
    }
}
