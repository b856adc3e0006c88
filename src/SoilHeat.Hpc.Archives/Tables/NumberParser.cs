using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Reads one file's cells as numbers, with NaN for the missing codes, and watches its decimal marks.</summary>
internal sealed class NumberParser(SiteSettings settings)
{
    public const int TailLength = 16;

    private static readonly string[] MissingWords =
    [
        "",
        "NAN",
        "-NAN",
        "NA",
        "N/A",
        "NULL",
        "NONE",
        "-",
        "--",
        ".",
        "#N/A",
        "#NV",
        "#DIV/0!",
        "#VALUE!",
        "#NUM!",
        "#REF!",
        "#NAME?",
        "#NULL!",
    ];

    private readonly double[] _missingNumbers =
    [
        .. settings.MissingCodes.Where(IsNumber).Select(code => double.Parse(code, CultureInfo.InvariantCulture)),
    ];
    private readonly double _highestCode = settings.MissingCodes.Count > 0 ? double.MaxValue : -999;

    private uint _points;
    private bool _sawComma;
    private bool _sawGroupedCode;

    /// <summary>Then a mark may be a thousands separator, and 1.234 or -9,999 cannot be trusted.</summary>
    public bool HasMixedMarks => _sawComma ? _points != 0 : _sawGroupedCode;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    private static ReadOnlySpan<ulong> Ramp => [0, 0, ulong.MaxValue, ulong.MaxValue];

    public static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && !double.IsNaN(value);

    /// <summary>
    /// Nearly every cell is a plain decimal of at most 15 characters. Its digits and their power of ten are both exact in
    /// a double, so one division rounds correctly. False says nothing: ask <see cref="TryParse"/>.
    /// </summary>
    /// <param name="tail">The <see cref="TailLength"/> characters that end where the cell does.</param>
    /// <param name="cell">The cell.</param>
    /// <param name="value">The number.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParsePlain(ReadOnlySpan<char> tail, ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        if ((uint)(cell.Length - 1) >= TailLength - 1)
        {
            return false;
        }

        // Blank what precedes the digits, then move those before the point up by one place. No branch depends on the text.
        var wide = MemoryMarshal.Cast<char, ushort>(tail);
        var sign = cell[0] == '-' ? 1 : 0;
        var bytes =
            (
                Vector128.NarrowWithSaturation(Vector128.Create(wide), Vector128.Create(wide[8..]))
                ^ Vector128.Create((byte)'0')
            ) & Last(cell.Length - sign);
        var points = Vector128.Equals(bytes, Vector128.Create((byte)('.' ^ '0'))).ExtractMostSignificantBits();
        var decimals = BitOperations.LeadingZeroCount((points << 16) | 0x8000);
        var digits = Vector128.ConditionalSelect(
            Last(decimals),
            bytes,
            Vector128.Shuffle(bytes, Vector128.Create((byte)255, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14))
        );
        if (Vector128.GreaterThanAny(digits, Vector128.Create((byte)9)) || decimals == 0 || cell.Length == sign)
        {
            return false;
        }

        var fours = (((digits.AsUInt16() * ((10 << 8) + 1)) >> 8).AsUInt32() * ((100 << 16) + 1) >> 16).AsUInt64();
        const ulong Join = (10_000UL << 32) + 1;
        var whole = (long)((fours[0] * Join >> 32) * 100_000_000 + (fours[1] * Join >> 32));
        value = Accepted((whole ^ -sign) + sign, PowersOfTen[decimals & 15], points);
        return true;
    }

    /// <summary>False if the cell is neither a number nor a missing code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        Span<char> tail = stackalloc char[TailLength];
        return (
                cell.Length < TailLength && cell.TryCopyTo(tail[^cell.Length..]) && TryParsePlain(tail, cell, out value)
            ) || TryParseUnusual(cell, out value);
    }

    /// <summary>Ones in the last 0 to 16 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Last(int count) =>
        Vector128.LoadUnsafe(ref Unsafe.As<ulong, byte>(ref MemoryMarshal.GetReference(Ramp)), (nuint)count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Accepted(double digits, double divisor, uint points)
    {
        var value = digits / divisor;
        if (value <= _highestCode && IsMissing(value))
        {
            return double.NaN;
        }

        _points |= points;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMissing(double value) =>
        value is -9999 or -6999 or -7999 or -99999 or -999 or -9999.9 or -999.9
        || (_missingNumbers.Length > 0 && IsOwnCode(value));

    private bool IsOwnCode(double value) => _missingNumbers.Contains(value);

    private bool TryParseUnusual(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        if (
            (cell is not [.., >= '0' and <= '9'] && IsOneOf(cell, MissingWords)) || IsOneOf(cell, settings.MissingCodes)
        )
        {
            return true;
        }

        if (IsOneOf(cell.TrimStart("+-"), ["INF", "INFINITY"]))
        {
            value = double.PositiveInfinity;
            return true;
        }

        if (cell.Length > 400)
        {
            return false;
        }

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace('\u2212', '-');
        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        var grouped = cell is "-9,999" or "-6,999" or "-99,999";
        (_sawGroupedCode, _sawComma) = (_sawGroupedCode || grouped, _sawComma || (!grouped && cell.Contains(',')));
        value = Accepted(value, 1, cell.Contains('.') ? 1u : 0);
        return true;
    }

    private static bool IsOneOf(ReadOnlySpan<char> cell, IReadOnlyList<string> words)
    {
        for (var i = 0; i < words.Count; i++)
        {
            if (cell.Equals(words[i], StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
