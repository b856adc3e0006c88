using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>
/// Unpacks Snappy: a length, then elements that are each a tag and either literal bytes or a distance back to copy
/// from. Measurements pack into elements of a few bytes, and a loop for those alone is
/// quicker than Snappier, which also copies its result once more.
/// </summary>
internal static class Snappy
{
    private const int Short = 16;

    /// <summary>False if the data is damaged, or does not fill the space exactly.</summary>
    public static bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> unpacked)
    {
        var read = packed.IndexOfAnyInRange((byte)0, (byte)0x7F) + 1;
        var written = 0;
        while (read > 0 && read < packed.Length)
        {
            UnpackShort(packed, unpacked, ref read, ref written);
            if (!TryUnpackOne(packed, unpacked, ref read, ref written))
            {
                return false;
            }
        }

        return read > 0 && written == unpacked.Length;
    }

    /// <summary>Stops at a long or overlapping element, and before either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UnpackShort(ReadOnlySpan<byte> packed, Span<byte> unpacked, ref int read, ref int written)
    {
        ref var input = ref MemoryMarshal.GetReference(packed);
        ref var output = ref MemoryMarshal.GetReference(unpacked);
        nint from = read;
        nint to = written;
        while (from < packed.Length - 2 * Short && to < unpacked.Length - 2 * Short)
        {
            // The tag's low bits are its kind: 0 a literal, 1 and 2 a copy with a distance of so many bytes.
            nint tag = Unsafe.Add(ref input, from);
            if ((tag & 3) == 0)
            {
                var count = (tag >> 2) + 1;
                if (count > Short)
                {
                    break;
                }

                Vector128.LoadUnsafe(ref input, (nuint)from + 1).StoreUnsafe(ref output, (nuint)to);
                to += count;
                from += 1 + count;
                tag = Unsafe.Add(ref input, from);
            }

            var kind = tag & 3;
            nint next = Unsafe.ReadUnaligned<ushort>(ref Unsafe.Add(ref input, from + 1));
            var ifNear = -(kind & 1);
            var length = ((tag >> 2) & (63 - (56 & ifNear))) + 1 + (3 & ifNear);
            var distance = (next & ~(0xFF00 & ifNear)) | ((tag >> 5 << 8) & ifNear);

            // Any of these is negative for an element that this loop does not take.
            if (((kind - 1) | (2 - kind) | (Short - length) | (to - distance) | (distance - length)) < 0)
            {
                break;
            }

            Vector128.LoadUnsafe(ref output, (nuint)(to - distance)).StoreUnsafe(ref output, (nuint)to);
            to += length;
            from += 1 + kind;
        }

        read = (int)from;
        written = (int)to;
    }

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

        var length = kind switch
        {
            0 when extraBytes > 0 => extra + 1,
            1 => ((tag >> 2) & 7) + 4,
            _ => (tag >> 2) + 1,
        };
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

        // A copy may overlap itself, and then repeats.
        for (; written < end; written++)
        {
            unpacked[written] = unpacked[written - (int)distance];
        }

        return true;
    }
}
