namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>A field that holds an integer.</summary>
/// <param name="Number">Field 1 of a structure in field 5, or in a list there, has the number 501.</param>
/// <param name="Value">What it holds.</param>
/// <param name="Start">The position of the value's first byte.</param>
/// <param name="End">The position after its last.</param>
internal sealed record ThriftInteger(int Number, long Value, long Start, long End);

/// <summary>Walks a structure in Thrift's compact protocol, and refuses any length that reaches past its end.</summary>
/// <param name="stream">At the start of the structure.</param>
/// <param name="end">The position that it may not pass.</param>
/// <param name="source">The file, for messages.</param>
internal sealed class ThriftWalker(Stream stream, long end, string source)
{
    private const int MaxDepth = 32;
    private const int MostOuterNumber = 100_000;

    private enum Kind
    {
        True = 1,
        False = 2,
        Byte = 3,
        Int16 = 4,
        Int32 = 5,
        Int64 = 6,
        Double = 7,
        Binary = 8,
        List = 9,
        Structure = 12,
    }

    /// <returns>Its integers by their numbers.</returns>
    public Dictionary<int, long> Walk()
    {
        var integers = new Dictionary<int, long>();
        Walk(integer => integers[integer.Number] = integer.Value);
        return integers;
    }

    /// <param name="found">Is told of each integer in the file's order, if it is given.</param>
    public void Walk(Action<ThriftInteger>? found) => WalkStructure(found, 0, 0);

    /// <summary>Seven bits in each byte, the lowest first, until one lacks the eighth.</summary>
    public ulong Unsigned()
    {
        var value = 0UL;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = Byte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw Unsound();
    }

    private void WalkStructure(Action<ThriftInteger>? found, int outerNumber, int depth)
    {
        var field = 0;
        for (var head = Byte(); head != 0; head = Byte())
        {
            // The high half is the step from the last field's number, or 0 if the number follows.
            field = head >> 4 == 0 ? (int)Signed() : field + (head >> 4);
            var kind = (Kind)(head & 0xF);
            var number = 100 * outerNumber + field;
            if (kind is Kind.Int32 or Kind.Int64 && found is not null)
            {
                var start = stream.Position;
                found(new(number, Signed(), start, stream.Position));
            }
            else if (kind is not (Kind.True or Kind.False))
            {
                Skip(kind, number < MostOuterNumber ? found : null, number, depth + 1);
            }
        }
    }

    private void Skip(Kind kind, Action<ThriftInteger>? found, int number, int depth)
    {
        switch (kind)
        {
            case Kind.True or Kind.False or Kind.Byte:
                Byte();
                break;
            case Kind.Int16 or Kind.Int32 or Kind.Int64:
                Unsigned();
                break;
            case Kind.Double or Kind.Binary:
                stream.Seek(Within(kind == Kind.Double ? 8 : Unsigned()), SeekOrigin.Current);
                break;
            case Kind.List when depth < MaxDepth:
                var head = Byte();
                for (var left = Within(head >> 4 == 15 ? Unsigned() : (ulong)(head >> 4)); left > 0; left--)
                {
                    Skip((Kind)(head & 0xF), found, number, depth + 1);
                }

                break;
            case Kind.Structure when depth < MaxDepth:
                WalkStructure(found, number, depth);
                break;
            default:
                throw Unsound();
        }
    }

    private long Signed()
    {
        var zigzag = Unsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private int Byte()
    {
        Within(1);
        return stream.ReadByte();
    }

    private long Within(ulong length)
    {
        if ((double)length > end - stream.Position)
        {
            throw Unsound();
        }

        return (long)length;
    }

    private InputException Unsound() =>
        Damage.In(source, Invariant($"the header before byte {stream.Position:N0} is not sound"));
}
