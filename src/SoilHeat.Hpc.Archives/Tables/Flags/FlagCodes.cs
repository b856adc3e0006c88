namespace SoilHeat.Hpc.Archives.Tables.Flags;

/// <summary>
/// Gives each meaning of a site's flags a number that no file uses. Flags in words can then go the way of every other
/// column, and files that number their meanings differently can be joined. Good is 0.
/// </summary>
internal sealed class FlagCodes
{
    private const double FirstCode = -1e15;

    /// <summary>A column with more holds remarks, and no flags.</summary>
    private const int MostMeanings = 1000;

    private readonly List<FlagMeaning> _meanings = [];
    private readonly Dictionary<FlagMeaning, int> _indices = [];
    private readonly Dictionary<string, Coded> _cells = [];

    public bool IsEmpty => _meanings.Count == 0;

    /// <summary>Null for a flag that is a mere number.</summary>
    public FlagMeaning? MeaningOf(double flag)
    {
        var index = FirstCode - flag;
        return index >= 0 && index < _meanings.Count ? _meanings[(int)index] : null;
    }

    public double CodeOf(FlagMeaning meaning)
    {
        if (meaning.Verdict == Verdict.Good)
        {
            return 0;
        }

        if (_meanings.Count >= MostMeanings && !_indices.ContainsKey(meaning))
        {
            meaning = meaning with { Text = "…" };
        }

        if (!_indices.TryGetValue(meaning, out var index))
        {
            index = _meanings.Count;
            _meanings.Add(meaning);
            _indices.Add(meaning, index);
        }

        return FirstCode - index;
    }

    /// <summary>Of a cell that is no number. True and false are 1 and 0.</summary>
    public double CodeOf(ReadOnlySpan<char> cell)
    {
        if (_cells.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var known))
        {
            return known.Code;
        }

        var text = cell.ToString();
        var code = text.ToUpperInvariant() switch
        {
            "TRUE" or "YES" => 1,
            "FALSE" or "NO" => 0,
            _ => CodeOf(FlagMeaning.Of(text)),
        };
        if (_cells.Count < MostMeanings)
        {
            _cells.Add(text, new(code));
        }

        return code;
    }

    private sealed record Coded(double Code);
}
