using System.Buffers.Binary;

namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>Reads the parts of a classic header in turn. No count may promise more than the file still holds.</summary>
/// <param name="bytes">The file.</param>
/// <param name="version">1 for classic, 2 for 64-bit offsets, and 5 for 64-bit data.</param>
internal sealed class ClassicHeader(FileBytes bytes, int version)
{
    public const int DimensionTag = 10;
    public const int VariableTag = 11;
    public const int AttributeTag = 12;

    /// <summary>By the format's codes, from NC_BYTE, which is 1.</summary>
    private static readonly StoredType[] Types =
    [
        new(StoredKind.Signed, 1, true),
        new(StoredKind.Text, 1, true),
        new(StoredKind.Signed, 2, true),
        new(StoredKind.Signed, 4, true),
        new(StoredKind.Float, 4, true),
        new(StoredKind.Float, 8, true),
        new(StoredKind.Unsigned, 1, true),
        new(StoredKind.Unsigned, 2, true),
        new(StoredKind.Unsigned, 4, true),
        new(StoredKind.Signed, 8, true),
        new(StoredKind.Unsigned, 8, true),
    ];

    /// <summary>Starts after the signature.</summary>
    public int Position { get; private set; } = 4;

    /// <summary>Everything in the format is padded to four bytes.</summary>
    public static double Padded(double size) => 4 * Math.Ceiling(size / 4);

    /// <summary>A count or a length; −1 if all of its bits are set.</summary>
    public long Number() => version == 5 ? BinaryPrimitives.ReadInt64BigEndian(Take(8)) : Int32();

    public long Offset() => version == 1 ? Int32() : BinaryPrimitives.ReadInt64BigEndian(Take(8));

    /// <summary>The number of things that follow, each of at least so many bytes.</summary>
    public int Count(int leastBytes)
    {
        var count = Number();
        if (count < 0 || count > (bytes.Length - Position) / leastBytes)
        {
            throw bytes.Damaged(
                $"its header counts more things at byte {Position} than the file can hold, so it may be cut short"
            );
        }

        return (int)count;
    }

    /// <summary>The length of a list of dimensions, variables or attributes.</summary>
    public int List(int tag)
    {
        var found = Int32();
        var count = Count(8);
        if (found != tag && (found != 0 || count != 0))
        {
            throw bytes.Damaged($"its header has no list where one belongs, before byte {Position}");
        }

        return count;
    }

    public string Name() => StoredType.TextOf(Take(Count(1)));

    public StoredType Type()
    {
        var code = Int32();
        if (code < 1 || code > (version == 5 ? Types.Length : 6))
        {
            throw bytes.Damaged($"its header has the unknown type {code}");
        }

        return Types[code - 1];
    }

    public Attributes Attributes()
    {
        var attributes = new Attributes();
        for (var left = List(AttributeTag); left > 0; left--)
        {
            var name = Name();
            var type = Type();
            attributes[name] = AttributeValue.Of(type, Take(Count(type.Size) * type.Size));
        }

        return attributes;
    }

    private int Int32() => BinaryPrimitives.ReadInt32BigEndian(Take(4));

    private ReadOnlySpan<byte> Take(int length)
    {
        var padded = (int)Padded(length);
        if (padded > bytes.Length - Position)
        {
            throw bytes.CutShort("it ends within its header");
        }

        var taken = bytes.Span.Slice(Position, length);
        Position += padded;
        return taken;
    }
}
