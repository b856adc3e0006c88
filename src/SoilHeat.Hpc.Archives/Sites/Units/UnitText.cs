using System.Globalization;
using System.Text.RegularExpressions;

namespace SoilHeat.Hpc.Archives.Sites.Units;

/// <summary>Reads a unit as UDUNITS, loggers and people spell it: W m-2, W/m^2, Wm⁻², W+1m-2, Deg C.</summary>
internal static partial class UnitText
{
    private const int Longest = 100;

    /// <summary>Null if it is not understood. What stands in place of a unit, such as "-" or "Avg", is one.</summary>
    public static Measure? Parse(string text) =>
        // A site of daily files asks for the usual ones thousands of times.
        text switch
        {
            "W/m^2" or "W/m2" or "W m-2" => UnitSymbols.WattsPerSquareMetre,
            "degC" or "Deg C" => UnitSymbols.Celsius,
            _ => ParseAny(text),
        };

    private static Measure? ParseAny(string text)
    {
        if (text.Length > Longest)
        {
            return null;
        }

        if (IsPlaceholder(text))
        {
            return Measure.One;
        }

        var rest = Plain(text);
        var measure = Measure.One;
        var isInBrackets = false;
        var dividesNext = false;
        for (var at = 0; at < rest.Length; )
        {
            var factor = Factor().Match(rest, at);
            if (!factor.Success || SymbolsOf(factor) is not { } symbols)
            {
                return null;
            }

            var divides = factor.Groups["per"].Success || dividesNext;
            var sign = divides ? -1 : 1;
            var power = factor.Groups["power"].Success
                ? int.Parse(factor.Groups["power"].ValueSpan, CultureInfo.InvariantCulture)
                : 1;
            for (var i = 0; i < symbols.Length; i++)
            {
                measure = measure.Times(symbols[i], i == symbols.Length - 1 ? sign * power : sign);
            }

            // What follows a bracket or a number goes with it, as in J/(m2 s) and mm/30 min.
            isInBrackets =
                (isInBrackets || (divides && factor.Groups["open"].Success)) && !factor.Groups["close"].Success;
            dividesNext = isInBrackets || (divides && factor.Groups["number"].Success);
            at += factor.Length;
        }

        return measure.Factor is > 0 and < double.PositiveInfinity ? measure : null;
    }

    private static bool IsPlaceholder(string text) =>
        text.Trim('[', ']', '(', ')', ' ', '-', '?', '#', '.').ToUpperInvariant()
            is ""
                or "NONE"
                or "NA"
                or "N/A"
                or "NAN"
                or "NULL"
                or "UNITLESS"
                or "DIMENSIONLESS"
                or "ADIMENSIONAL"
                or "UNKNOWN"
                or "ARB"
                or "AVG"
                or "SMP"
                or "TOT"
                or "MEAN"
                or "°"
                or "FRAC_V_WTR";

    /// <summary>In ASCII as far as can be, and with the words for powers and degrees out of the way.</summary>
    private static string Plain(string text)
    {
        var plain = text.Trim('[', ']', ' ', '.')
            .Replace('\u00A0', ' ')
            .Replace("v/v", "vol", StringComparison.OrdinalIgnoreCase)
            .Replace("H2O", " ")
            .Replace("-%", "%")
            .Replace("Â", "")
            .Replace("**", "^")
            .Replace('−', '-')
            .Replace('–', '-')
            .Replace('⁻', '-')
            .Replace('¹', '1')
            .Replace('²', '2')
            .Replace('³', '3')
            .Replace('\uFFFD', '?');

        // A wrong code page leaves a question mark for ² and °.
        plain = plain.Replace("/m?", "/m2").Replace("m?/m2", "m3/m3");
        plain = Degrees().Replace(plain, "");
        return Square().Replace(plain, "${a}${b}2").TrimEnd();
    }

    /// <summary>One symbol or number, or two symbols without a space, as in Wm-2.</summary>
    private static Measure[]? SymbolsOf(Match factor)
    {
        if (factor.Groups["number"].Success)
        {
            return [new(double.Parse(factor.Groups["number"].ValueSpan, CultureInfo.InvariantCulture))];
        }

        var word = factor.Groups["word"].Value;
        if (UnitSymbols.Of(word) is { } whole)
        {
            return [whole];
        }

        var mayBeJoined = factor.Groups["power"].Success || word.Contains('%');
        for (var cut = word.Length - 1; mayBeJoined && cut > 0; cut--)
        {
            if (UnitSymbols.Of(word[..cut]) is { } first && UnitSymbols.Of(word[cut..]) is { } second)
            {
                return [first, second];
            }
        }

        return null;
    }

    [GeneratedRegex(
        """
            \G [\s.*·⋅_]* (?<per> / | per\b | per_)? [\s_]* (?<open>\()? \s*
            ( (?<number>[0-9]+ (\.[0-9]+)? ([eE][-+]?[0-9]{1,2})?) | (?<word>[\p{L}%‰℃℉]+))
            ( (\s*\^\s*)? (?<power>[-+]?[0-9]) (?![0-9]) | \^ [({] (?<power>[-+]?[0-9]) [)}] | \s (?<power>-[0-9]))?
            (\s* (?<close>\)))?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Factor();

    [GeneratedRegex(@"([°º˚?]|deg(rees?|s)?|grad)[\s._]*(?=[CFK])|\bby\b", RegexOptions.IgnoreCase)]
    private static partial Regex Degrees();

    [GeneratedRegex(@"(?<![a-z])sq(uare)?[\s._]*(?<a>[a-z]+)|(?<b>[a-z]+)[\s_]+squared", RegexOptions.IgnoreCase)]
    private static partial Regex Square();
}
