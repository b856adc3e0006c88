using System.Globalization;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>
/// A column's name taken apart by AmeriFlux's rules, as in G_PI_F_1_2_1, or a logger's, as in TS_5cm.
/// </summary>
/// <param name="Variable">In capitals, without qualifiers.</param>
/// <param name="Indices">Its position: horizontal, vertical and replicate, or a single number.</param>
internal sealed record ColumnName(string Variable, int[] Indices)
{
    /// <summary>It has the qualifier _F.</summary>
    public bool IsFilled { get; private init; }

    /// <summary>It has the qualifier _A: a mean of replicates.</summary>
    public bool IsMean { get; private init; }

    /// <summary>Its one index numbers a layer in any file, and not a replicate.</summary>
    public bool IsLayer { get; private init; }

    /// <summary>The depth that the name holds; null if it holds none.</summary>
    public double? DepthMetres { get; private init; }

    public static ColumnName Parse(string name)
    {
        // Loggers write shf_Avg(1) for what AmeriFlux would call SHF_1.
        var parts = WithoutUnit(name)
            .ToUpperInvariant()
            .Replace("_CM", "CM")
            .Replace(" CM", "CM")
            .Split(['_', ' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries)
            .ToList();
        var qualifiers = new List<string>();
        var indices = new List<int>();
        double? depth = null;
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
            else if (depth is null && DepthIn(parts[^1]) is { } metres)
            {
                depth = metres;
            }
            else
            {
                break;
            }
        }

        // The depth may also follow the variable at once, as in Tsoil5cm.
        var digit = parts.Count > 0 ? parts[^1].AsSpan().IndexOfAnyInRange('0', '9') : -1;
        if (depth is null && digit > 0 && DepthIn(parts[^1][digit..]) is { } attached)
        {
            depth = attached;
            parts[^1] = parts[^1][..digit];
        }

        var variable = string.Join('_', parts);
        var isOfNetwork = variable is "TS" or "SWC" || qualifiers.Contains("PI") || qualifiers.Contains("F");
        return new(variable, [.. indices])
        {
            IsFilled = qualifiers.Contains("F"),
            IsMean = qualifiers.Contains("A") && depth is null,
            IsLayer = indices.Count == 1 && isOfNetwork && depth is null,
            DepthMetres = depth,
        };
    }

    /// <summary>A name without its case, spaces and punctuation, so that Start_Date is Start Date.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant();

    /// <summary>Drops a unit in brackets, as in G (W/m2).</summary>
    public static string WithoutUnit(string name) =>
        UnitIn(name) is { Length: > 0 } unit ? name[..^(unit.Length + 2)].TrimEnd() : name;

    public static string UnitIn(string name)
    {
        var open = name is [.., ')' or ']'] ? name.LastIndexOfAny(['(', '[']) : -1;
        var inside = open > 0 ? name[(open + 1)..^1] : "";
        return inside.All(char.IsAsciiDigit) ? "" : inside;
    }

    public static bool Matches(string name, string asked) =>
        name.Equals(asked, StringComparison.OrdinalIgnoreCase)
        || WithoutUnit(name).Equals(asked, StringComparison.OrdinalIgnoreCase);

    /// <summary>The name that a gap-filled column had before it was filled.</summary>
    public static string Unfilled(string name) =>
        string.Join(
            '_',
            name.Split('_').Where((part, i) => i == 0 || part.ToUpperInvariant() is not ("PI" or "F" or "MDS"))
        );

    /// <summary>5CM, 50MM or 0.05M, which a letter for the replicate may follow, as in OzFlux's 8CMA.</summary>
    private static double? DepthIn(string part)
    {
        var end = part.AsSpan().IndexOfAnyInRange('A', 'Z');
        if (end <= 0 || !double.TryParse(part[..end], CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        return part[end..] switch
        {
            "CM" or ['C', 'M', >= 'A' and <= 'Z'] => number / 100,
            "MM" => number / 1000,
            "M" => number,
            _ => null,
        };
    }
}
