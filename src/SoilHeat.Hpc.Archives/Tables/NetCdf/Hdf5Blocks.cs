using System.Buffers.Binary;
using System.Numerics;

namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>
/// PureHDF tests no checksum, and allocates whatever a size asks for. So each block of HDF5's structure is checked here
/// just before the library reads it: damage to a name or a scale factor would otherwise pass unseen.
/// </summary>
internal sealed class Hdf5Blocks(FileBytes bytes)
{
    private const int ContinuationMessage = 0x10;

    private readonly HashSet<long> _sound = [];

    /// <summary>Of the variable whose chunks are being read.</summary>
    public int Rank { get; set; }

    public void Check(long position)
    {
        var block = bytes.Span[(int)position..];
        if (block.Length < 32 || _sound.Contains(position))
        {
            return;
        }

        bool? isSound = block switch
        {
            _ when block.StartsWith("OHDR\u0002"u8) => IsSoundObjectHeader(block),
            _ when block.StartsWith("FHDB\0"u8) => IsSoundHeapBlock(block),
            _ when block.StartsWith("GCOL\u0001"u8) => IsSoundGlobalHeap(block),
            _ when block.StartsWith("TREE\u0001"u8) => IsSoundChunkIndex(block),
            _ => null,
        };
        if (isSound == false)
        {
            throw bytes.Damaged(Invariant($"the block at byte {position:N0} fails its checks"));
        }

        if (isSound == true)
        {
            _sound.Add(position);
        }
    }

    /// <summary>Bob Jenkins's lookup3, which HDF5 uses for all of its structure.</summary>
    private static uint Checksum(ReadOnlySpan<byte> data)
    {
        var seed = 0xDEADBEEF + (uint)data.Length;
        Span<uint> state = [seed, seed, seed];
        Span<byte> words = stackalloc byte[12];
        for (var at = 0; at < data.Length; at += 12)
        {
            words.Clear();
            data[at..Math.Min(at + 12, data.Length)].CopyTo(words);
            for (var i = 0; i < 3; i++)
            {
                state[i] += BinaryPrimitives.ReadUInt32LittleEndian(words[(4 * i)..]);
            }

            if (at + 12 < data.Length)
            {
                Mix(state);
            }
        }

        ReadOnlySpan<int> finalRotations = [14, 11, 25, 16, 4, 14, 24];
        for (var round = 0; round < finalRotations.Length; round++)
        {
            var before = state[(round + 1) % 3];
            ref var word = ref state[(round + 2) % 3];
            word = (word ^ before) - BitOperations.RotateLeft(before, finalRotations[round]);
        }

        return state[2];
    }

    private static void Mix(Span<uint> state)
    {
        ReadOnlySpan<int> rotations = [4, 6, 8, 16, 19, 4];
        for (var round = 0; round < rotations.Length; round++)
        {
            ref var word = ref state[round % 3];
            ref var before = ref state[(round + 2) % 3];
            word = (word - before) ^ BitOperations.RotateLeft(before, rotations[round]);
            before += state[(round + 1) % 3];
        }
    }

    private static bool EndsWithItsChecksum(ReadOnlySpan<byte> block) =>
        Checksum(block[..^4]) == BinaryPrimitives.ReadUInt32LittleEndian(block[^4..]);

    /// <summary>A size or an address, as a double so that no sum with it overflows.</summary>
    private static double NumberAt(ReadOnlySpan<byte> block, int position, int size) =>
        new StoredType(StoredKind.Unsigned, size).BitsOf(block[position..]);

    /// <summary>
    /// Holds attributes or links. Neither its size nor the place of its checksum is in the block itself: the size is a
    /// power of two, and the checksum follows an offset of four bytes for links or five for attributes.
    /// </summary>
    private static bool IsSoundHeapBlock(ReadOnlySpan<byte> block)
    {
        for (var size = 512; size <= Math.Min(block.Length, 1 << 16); size *= 2)
        {
            for (var place = 17; place <= 18; place++)
            {
                var copy = block[..size].ToArray();
                copy.AsSpan(place, 4).Clear();
                if (Checksum(copy) == BinaryPrimitives.ReadUInt32LittleEndian(block[place..]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Holds strings and lists of dimensions, each after 16 bytes that end in its size. It has no checksum.
    /// </summary>
    private static bool IsSoundGlobalHeap(ReadOnlySpan<byte> block)
    {
        var size = NumberAt(block, 8, 8);
        if (size > block.Length)
        {
            return false;
        }

        // The object with the number 0 is the free space at the end.
        var position = 16.0;
        while (position + 16 <= size && NumberAt(block, (int)position, 2) != 0)
        {
            position += 16 + 8 * Math.Ceiling(NumberAt(block, (int)position + 8, 8) / 8);
        }

        return position <= size;
    }

    /// <summary>Its flags tell which fields stand before the messages, and how wide their size is.</summary>
    private bool IsSoundObjectHeader(ReadOnlySpan<byte> block)
    {
        var flags = block[5];
        var sizeAt = 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
        var sizeWidth = 1 << (flags & 3);
        var firstMessage = sizeAt + sizeWidth;
        var length = firstMessage + NumberAt(block, sizeAt, sizeWidth) + 4;
        var messageHead = (flags & 4) != 0 ? 6 : 4;
        return length <= block.Length && AreSoundMessages(block[..(int)length], firstMessage, messageHead, 0);
    }

    /// <summary>Each starts with its type and size. One type gives the address and length of a further block.</summary>
    private bool AreSoundMessages(ReadOnlySpan<byte> block, int position, int messageHead, int depth)
    {
        const int MaxDepth = 1000;
        if (depth > MaxDepth || !EndsWithItsChecksum(block))
        {
            return false;
        }

        int NextMessage(ReadOnlySpan<byte> messages) =>
            position + messageHead + (int)NumberAt(messages, position + 1, 2);
        for (; position + messageHead <= block.Length - 4; position = NextMessage(block))
        {
            if (block[position] != ContinuationMessage)
            {
                continue;
            }

            var address = NumberAt(block, position + messageHead, 8);
            var length = NumberAt(block, position + messageHead + 8, 8);
            var isWithin = length >= 8 && address + length <= bytes.Length;
            var isNew = _sound.Add((long)address);
            if (
                !isWithin
                || (isNew && !AreSoundMessages(bytes.Span.Slice((int)address, (int)length), 4, messageHead, depth + 1))
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>After 24 bytes come the entries: a chunk's size, filters, place in the array, and address.</summary>
    private bool IsSoundChunkIndex(ReadOnlySpan<byte> block)
    {
        var entryBytes = 8 + 8 * (Rank + 1) + 8;
        var end = 24 + entryBytes * (int)NumberAt(block, 6, 2);
        if (end > block.Length)
        {
            return false;
        }

        for (var entry = 24; entry < end; entry += entryBytes)
        {
            // A node higher in the tree points to other nodes, and not to the chunks whose sizes it repeats.
            var size = block[5] == 0 ? NumberAt(block, entry, 4) : 0;
            if (NumberAt(block, entry + entryBytes - 8, 8) + size > bytes.Length)
            {
                return false;
            }
        }

        return true;
    }
}
