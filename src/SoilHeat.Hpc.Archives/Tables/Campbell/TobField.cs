using System.Globalization;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables.Campbell;

/// <summary>Records that follow one another in the file.</summary>
/// <param name="Start">The position of the first, in bytes.</param>
/// <param name="Count">Of records.</param>
/// <param name="Ticks">The time of the first, where the records hold none themselves.</param>
/// <param name="Number">The logger's number for the first, likewise.</param>
internal sealed record RecordRun(int Start, int Count, long Ticks = 0, uint Number = 0);

/// <summary>One field of a logger's record.</summary>
/// <param name="Header">Its name and unit.</param>
/// <param name="TypeName">As the file has it, in capitals.</param>
/// <param name="Type">How it is stored.</param>
/// <param name="Offset">Within the record, in bytes.</param>
internal sealed record TobField(ColumnHeader Header, string TypeName, StoredType Type, int Offset)
{
    private static readonly long Epoch = new DateTime(1990, 1, 1).Ticks;

    private static ReadOnlySpan<double> PowersOfTen => [1, 10, 100, 1000];

    /// <summary>Null for a type that is not known. The byte order goes with the type, and not with the file.</summary>
    public static StoredType? TypeOf(string name) =>
        name switch
        {
            "IEEE4" or "IEEE4L" => new(StoredKind.Float, 4),
            "IEEE8" or "IEEE8L" => new(StoredKind.Float, 8),
            "IEEE4B" => new(StoredKind.Float, 4, true),
            "IEEE8B" => new(StoredKind.Float, 8, true),
            "SHORT" => new(StoredKind.Signed, 2),
            "LONG" => new(StoredKind.Signed, 4),
            "USHORT" => new(StoredKind.Unsigned, 2),
            "ULONG" => new(StoredKind.Unsigned, 4),
            "INT2" => new(StoredKind.Signed, 2, true),
            "INT4" => new(StoredKind.Signed, 4, true),
            "BOOL" or "BOOL8" => new(StoredKind.Unsigned, 1),
            "UINT2" or "BOOL2" or "FP2" => new(StoredKind.Unsigned, 2, true),
            "UINT4" or "BOOL4" or "FP4" => new(StoredKind.Unsigned, 4, true),
            "SECNANO" => new(StoredKind.Unsigned, 8),
            "NSEC" => new(StoredKind.Unsigned, 8, true),
            _ => TextType(name),
        };

    /// <summary>A logger counts from the start of 1990, on its own clock.</summary>
    public static long TicksOf(long seconds, long nanoseconds) =>
        Epoch + seconds * TimeSpan.TicksPerSecond + nanoseconds / TimeSpan.NanosecondsPerTick;

    public Cells Read(FileBytes bytes, List<RecordRun> runs, int recordBytes)
    {
        if (TypeName == "FP4")
        {
            throw new InputException(
                $"{bytes.Source}: {Wording.Quote(Header.Name)} has the type 'FP4', which is not read. "
                    + "Convert the file to TOA5 with CardConvert."
            );
        }

        var rows = runs.Sum(run => run.Count);
        if (Type.Kind == StoredKind.Text || TypeName is "BOOL8" or "SECNANO" or "NSEC")
        {
            var starts = runs.SelectMany(run =>
                Enumerable.Range(0, run.Count).Select(i => run.Start + i * recordBytes + Offset)
            );
            return Type is { Kind: StoredKind.Unsigned, Size: 8 }
                ? new TimeCells([.. starts.Select(start => TimeAt(bytes.Span[start..]))])
                : new TextCells([.. starts.Select(start => TextAt(bytes.Span[start..]))]);
        }

        var values = GC.AllocateUninitializedArray<double>(rows);
        var row = 0;
        foreach (var run in runs)
        {
            Type.DecodeExactly(bytes.Span[(run.Start + Offset)..], recordBytes, values.AsSpan(row, run.Count));
            row += run.Count;
        }

        if (Type.IsSingle)
        {
            Singles.Shorten(values);
        }

        if (TypeName == "FP2")
        {
            FromFp2(values);
        }

        // A logger's true is −1.
        var isBoolean = TypeName.StartsWith("BOOL", StringComparison.Ordinal);
        return new NumberCells(isBoolean ? Array.ConvertAll(values, value => value == 0 ? 0.0 : -1) : values);
    }

    private static StoredType? TextType(string name)
    {
        if (
            name.Split('(', ')') is ["ASCII", var length, ""]
            && int.TryParse(length, NumberStyles.None, CultureInfo.InvariantCulture, out var size)
        )
        {
            return size is > 0 and <= ushort.MaxValue ? new(StoredKind.Text, size) : null;
        }

        return null;
    }

    /// <summary>
    /// Sixteen bits: the sign, two for the number of decimals, and thirteen of digits up to 7999. Higher ones are the
    /// codes for NAN and ±INF.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FromFp2(double[] values)
    {
        foreach (ref var value in values.AsSpan())
        {
            var bits = (int)value;
            var digits = bits & 0x1FFF;
            var sign = 1 - 2 * (bits >> 15);
            value = digits > 7999 ? double.NaN : sign * digits / PowersOfTen[(bits >> 13) & 3];
        }
    }

    /// <summary>Seconds and then nanoseconds, in four bytes each.</summary>
    private long TimeAt(ReadOnlySpan<byte> bytes)
    {
        var bits = Type.BitsOf(bytes);
        var (high, low) = ((uint)(bits >> 32), (uint)bits);
        return Type.IsBigEndian ? TicksOf(high, low) : TicksOf(low, high);
    }

    /// <summary>Eight flags in a byte are spelt with the first flag first, as in TOA5.</summary>
    private string TextAt(ReadOnlySpan<byte> bytes) =>
        Type.Kind == StoredKind.Text
            ? StoredType.TextOf(bytes[..Type.Size])
            : string.Concat($"{bytes[0]:B8}".Reverse());
}
