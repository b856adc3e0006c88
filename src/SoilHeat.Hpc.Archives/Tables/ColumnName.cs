using System.Globalization;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A column's name taken apart by AmeriFlux's rules, as in G_PI_F_1_2_1.</summary>
/// <param name="Variable">In capitals, without qualifiers.</param>
/// <param name="IsFilled">It has the qualifier _F.</param>
/// <param name="IsAggregate">It has no position, or is a mean of replicates.</param>
/// <param name="Level">The vertical index, 1 when there is none.</param>
internal sealed record ColumnName(string Variable, bool IsFilled, bool IsAggregate, int Level)
{
    public static ColumnName Parse(string name)
    {
        // Loggers write shf_Avg(1) for what AmeriFlux would call SHF_1.
        var parts = WithoutUnit(name)
            .ToUpperInvariant()
            .Split(['_', ' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries)
            .ToList();
        var (qualifiers, indices) = (new List<string>(), new List<int>());
        for (; parts.Count > 1; parts.RemoveAt(parts.Count - 1))
        {
            if (int.TryParse(parts[^1], NumberStyles.None, CultureInfo.InvariantCulture, out var index))
            {
                indices.Insert(0, index);
            }
            else if (parts[^1] is "PI" or "F" or "MDS" or "A" or "AVG")
            {
                qualifiers.Add(parts[^1]);
            }
            else
            {
                break;
            }
        }

        var variable = string.Join('_', parts);
        var isLayer =
            indices.Count == 1 && (variable is "TS" or "SWC" || qualifiers.Contains("PI") || qualifiers.Contains("F"));
        return new(
            variable,
            qualifiers.Contains("F"),
            indices.Count == 0 || qualifiers.Contains("A"),
            indices.Count > 1 ? indices[1]
                : isLayer ? indices[0]
                : 1
        );
    }

    /// <summary>A name without its case, spaces and punctuation, so that Start_Date is Start Date.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant();

    /// <summary>Drops a unit in brackets, as in G (W/m2).</summary>
    public static string WithoutUnit(string name) =>
        UnitIn(name) is { Length: > 0 } unit ? name[..^(unit.Length + 2)].TrimEnd() : name;

    public static string UnitIn(string name) =>
        name is [.., ')' or ']']
        && name.LastIndexOfAny(['(', '[']) is > 0 and var open
        && !name[(open + 1)..^1].All(char.IsAsciiDigit)
            ? name[(open + 1)..^1]
            : "";

    public static bool Matches(string name, string asked) =>
        name.Equals(asked, StringComparison.OrdinalIgnoreCase)
        || WithoutUnit(name).Equals(asked, StringComparison.OrdinalIgnoreCase);

    /// <summary>The name that a gap-filled column had before it was filled.</summary>
    public static string Unfilled(string name) =>
        string.Join(
            '_',
            name.Split('_').Where((part, i) => i == 0 || part.ToUpperInvariant() is not ("PI" or "F" or "MDS"))
        );
}
