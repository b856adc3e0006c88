using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Reading;

/// <summary>Reads one file's cells as numbers, with NaN for the missing codes, and watches its decimal marks.</summary>
internal sealed class NumberParser(SiteSettings settings)
{
    private static readonly string[] MissingWords =
        ["", "NAN", "-NAN", "NA", "N/A", "NULL", "NONE", "-", "--", ".", "#N/A", "#NV", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"];

    private readonly double[] _missingNumbers = [.. settings.MissingCodes.Where(IsNumber).Select(code => double.Parse(code, CultureInfo.InvariantCulture))];

    private bool _sawPoint;
    private bool _sawComma;
    private bool _sawGroupedCode;

    /// <summary>Then a mark may be a thousands separator, and 1.234 or -9,999 cannot be trusted.</summary>
    public bool HasMixedMarks => _sawComma ? _sawPoint : _sawGroupedCode;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool IsNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && !double.IsNaN(value);

    /// <summary>The commonest case: a sign and at most eight characters, with room to load that many. False says nothing.</summary>
    /// <param name="rest">The cell and whatever follows it.</param>
    /// <param name="length">Of the cell.</param>
    /// <param name="value">The number.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParseShort(ReadOnlySpan<char> rest, int length, out double value)
    {
        value = 0;
        var sign = rest.Length > 8 && rest[0] == '-' ? 1 : 0;
        if (rest.Length <= 8 || (uint)(length - sign - 1) >= 8)
        {
            return false;
        }

        // Right-align the cell, then close up the digits before the point.
        var bytes = (EightDigits.Load(rest[sign..]) ^ EightDigits.Zeros) << (64 - 8 * (length - sign));
        var others = bytes ^ 0x1E1E_1E1E_1E1E_1E1E;
        var points = (others - 0x0101_0101_0101_0101) & ~others & 0x8080_8080_8080_8080;
        var (through, hasPoint) = (points ^ (points - 1), points != 0 ? 1 : 0);
        through &= (ulong)-(long)hasPoint;
        var digits = (bytes & ~through) | ((bytes << 8) & through);
        if (!EightDigits.AreDigits(digits) || through == ulong.MaxValue)
        {
            return false;
        }

        value = EightDigits.ToNumber(digits) * (1 - 2 * sign) / PowersOfTen[(BitOperations.LeadingZeroCount(through) >> 3) & 7];
        return Accept(ref value, hasPoint == 1);
    }

    /// <summary>
    /// Nearly every cell is a plain decimal. Its digits and their power of ten are both exact in a double, so one
    /// division rounds correctly, in a third of a general parser's time. All else goes to the runtime's parser.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        var text = cell is ['-', ..] ? cell[1..] : cell;
        var (digits, point, i) = (0L, -1, 0);
        for (; i < text.Length; i++)
        {
            if ((uint)(text[i] - '0') is <= 9 and var digit)
            {
                digits = 10 * digits + digit;
            }
            else if (text[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                break;
            }
        }

        if (i < text.Length || i > 15 || point == i - 1)
        {
            return TryParseUnusual(cell, out value);
        }

        value = (text.Length < cell.Length ? -digits : digits) / PowersOfTen[point < 0 ? 0 : i - 1 - point];
        return Accept(ref value, point >= 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Accept(ref double value, bool hasPoint)
    {
        if (IsMissing(value))
        {
            (value, hasPoint) = (double.NaN, false);
        }

        _sawPoint |= hasPoint;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMissing(double value) =>
        value is <= -999 and (-9999 or -6999 or -7999 or -99999 or -999 or -9999.9 or -999.9) || (_missingNumbers.Length > 0 && _missingNumbers.Contains(value));

    private bool TryParseUnusual(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        if ((cell is not [.., >= '0' and <= '9'] && IsOneOf(cell, MissingWords)) || IsOneOf(cell, settings.MissingCodes))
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
        return Accept(ref value, cell.Contains('.'));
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
