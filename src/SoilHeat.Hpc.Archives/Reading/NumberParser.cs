using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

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

    public static bool IsNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && !double.IsNaN(value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        if (cell is not [.., >= '0' and <= '9'] || !FastDoubleParser.TryParseDouble(cell, out var used, out value) || used != cell.Length)
        {
            return TryParseUnusual(cell, out value);
        }

        value = IsMissing(value) ? double.NaN : value;
        _sawPoint = _sawPoint || (!double.IsNaN(value) && cell.Contains('.'));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMissing(double value) =>
        value is <= -999 and (-9999 or -6999 or -7999 or -99999 or -999 or -9999.9 or -999.9) || (_missingNumbers.Length > 0 && _missingNumbers.Contains(value));

    private bool TryParseUnusual(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        if (IsOneOf(cell, MissingWords) || IsOneOf(cell, settings.MissingCodes))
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
        value = IsMissing(value) ? double.NaN : value;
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
