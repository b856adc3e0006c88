using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>
/// Unpacks a run of <see cref="Snappy"/>'s short elements as pairs: a literal, of length 0 if there is none, and a
/// copy. Where a pair starts is known only from the one before, and that wait would set the pace. So vectors first take
/// every byte of a stretch for the start of a pair, and find its size.
/// </summary>
internal sealed class ShortElements
{
    private const int MostBytes = 15;
    private const int Stretch = 1024;

    // What is read or written beyond a pair's place.
    private const int Margin = 64;

    private static readonly Copy[] CopyByTag = CopiesByTag();

    private readonly byte[] _literalLengths = new byte[Stretch];

    // Sizes are of the packed form, with the tags.
    private readonly byte[] _literalSizes = new byte[Stretch];
    private readonly byte[] _pairSizes = new byte[Stretch];

    private int _first;
    private int _end;

    /// <summary>Stops at a long or overlapping element, and short of either end.</summary>
    /// <param name="bytes">The space to fill, and then the packed data.</param>
    /// <param name="unpackedLength">The length of that space.</param>
    /// <param name="read">The place of the next tag.</param>
    /// <param name="written">The place of the next unpacked byte.</param>
    public void Unpack(Span<byte> bytes, int unpackedLength, ref int read, ref int written)
    {
        do
        {
            if (read >= _end)
            {
                if (bytes.Length - read < Stretch + Margin)
                {
                    return;
                }

                FindLiterals(bytes.Slice(read, Stretch));
                FindPairs(ref bytes[read]);
                _first = read;
                _end = read + Stretch;
            }

            MovePairs(ref bytes[0], unpackedLength - Margin, ref read, ref written);
        } while (read >= _end);
    }

    private static Copy[] CopiesByTag()
    {
        var copies = new Copy[256];
        for (var tag = 0; tag < copies.Length; tag++)
        {
            var kind = tag & 3;
            var length = Snappy.LengthIn(tag);
            var isShortCopy = kind is 1 or 2 && length <= MostBytes;
            copies[tag] = new(
                Length: length,
                DistanceMask: kind == 1 ? 0xFF : 0xFFFF,
                DistanceInTag: kind == 1 ? (tag >> 5) << 8 : 0,
                LeastDistance: isShortCopy ? length : int.MaxValue
            );
        }

        return copies;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLiterals(ReadOnlySpan<byte> packed)
    {
        var tags = MemoryMarshal.Cast<byte, Vector<byte>>(packed);
        var lengths = MemoryMarshal.Cast<byte, Vector<byte>>(_literalLengths.AsSpan());
        var sizes = MemoryMarshal.Cast<byte, Vector<byte>>(_literalSizes.AsSpan());
        for (var i = 0; i < tags.Length; i++)
        {
            var length = (tags[i] >>> 2) + Vector<byte>.One;
            var isLiteral = Vector.Equals(tags[i] & Vector.Create((byte)3), Vector<byte>.Zero);
            var isShortLiteral = isLiteral & Vector.LessThanOrEqual(length, Vector.Create((byte)MostBytes));
            lengths[i] = length & isShortLiteral;
            sizes[i] = (length + Vector<byte>.One) & isShortLiteral;
        }
    }

    /// <summary>pair[i] = literal[i] + 1 + the kind of the tag at i + literal[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPairs(ref byte packed)
    {
        ref var literalSizes = ref _literalSizes[0];
        ref var pairSizes = ref _pairSizes[0];
        nuint at = 0;
        for (; Avx512Vbmi.IsSupported && at < Stretch; at += 64)
        {
            var literals = Vector512.LoadUnsafe(ref literalSizes, at);
            var tags = Avx512Vbmi.PermuteVar64x8x2(
                Vector512.LoadUnsafe(ref packed, at),
                Vector512<byte>.Indices + literals,
                Vector512.LoadUnsafe(ref packed, at + 64)
            );
            (literals + Vector512<byte>.One + (tags & Vector512.Create((byte)3))).StoreUnsafe(ref pairSizes, at);
        }

        // A shuffle gives 0 for a place outside its 16 bytes.
        for (; at < Stretch; at += 16)
        {
            var literals = Vector128.LoadUnsafe(ref literalSizes, at);
            var places = Vector128<byte>.Indices + literals;
            var tags =
                Vector128.Shuffle(Vector128.LoadUnsafe(ref packed, at), places)
                | Vector128.Shuffle(Vector128.LoadUnsafe(ref packed, at + 16), places - Vector128.Create((byte)16));
            (literals + Vector128<byte>.One + (tags & Vector128.Create((byte)3))).StoreUnsafe(ref pairSizes, at);
        }
    }

    /// <summary>Each move takes 16 bytes, and the next overwrites what was too much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MovePairs(ref byte bytes, nint lastTo, ref int read, ref int written)
    {
        ref var copies = ref CopyByTag[0];
        ref var literalLengths = ref _literalLengths[0];
        ref var literalSizes = ref _literalSizes[0];
        ref var pairSizes = ref _pairSizes[0];
        ref var packed = ref Unsafe.Add(ref bytes, _first);
        nint at = read - _first;
        nint to = written;
        while (at < Stretch && to < lastTo)
        {
            Vector128.LoadUnsafe(ref packed, (nuint)at + 1).StoreUnsafe(ref bytes, (nuint)to);
            to += Unsafe.Add(ref literalLengths, at);

            var copyAt = at + Unsafe.Add(ref literalSizes, at);
            ref var copy = ref Unsafe.Add(ref copies, (nuint)Unsafe.Add(ref packed, copyAt));
            nint next = Unsafe.ReadUnaligned<ushort>(ref Unsafe.Add(ref packed, copyAt + 1));
            var distance = (next & copy.DistanceMask) + copy.DistanceInTag;
            if (distance > to || distance < copy.LeastDistance)
            {
                at = copyAt;
                break;
            }

            Vector128.LoadUnsafe(ref bytes, (nuint)(to - distance)).StoreUnsafe(ref bytes, (nuint)to);
            to += copy.Length;
            at += Unsafe.Add(ref pairSizes, at);
        }

        read = _first + (int)at;
        written = (int)to;
    }

    /// <summary>What a tag says of its copy.</summary>
    /// <param name="Length">The bytes to copy.</param>
    /// <param name="DistanceMask">The bits of the next two bytes that belong to the distance.</param>
    /// <param name="DistanceInTag">The rest of the distance.</param>
    /// <param name="LeastDistance">Below this the copy overlaps itself. Out of reach if it is no short copy.</param>
    private readonly record struct Copy(nint Length, nint DistanceMask, nint DistanceInTag, nint LeastDistance);
}
