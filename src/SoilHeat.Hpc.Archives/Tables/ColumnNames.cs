namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Lets any column be named, even one whose name has commas or stands twice in its file.</summary>
internal static class ColumnNames
{
    /// <summary>Names that stand more than once become G#1, G#2 and so on.</summary>
    public static string[] Numbered(string[] names)
    {
        var byName = Enumerable.Range(0, names.Length);
        var numbered = (string[])names.Clone();
        if (new HashSet<string>(names, StringComparer.OrdinalIgnoreCase).Count == names.Length)
        {
            return numbered;
        }

        foreach (var twins in byName.GroupBy(column => names[column], StringComparer.OrdinalIgnoreCase))
        {
            foreach (var (index, column) in twins.Key is not ("" or "-") && twins.Count() > 1 ? twins.Index() : [])
            {
                numbered[column] = Invariant($"{names[column]}#{index + 1}");
            }
        }

        return numbered;
    }

    public static bool IsFirstOfTwins(string name, string asked) =>
        name.Equals(asked + "#1", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// A list that was split at its commas, with the pieces of any name that has commas joined again.
    /// </summary>
    /// <param name="pieces">As the user's list was split.</param>
    /// <param name="names">The file's columns.</param>
    public static List<string> Rejoined(IReadOnlyList<string> pieces, string[] names)
    {
        var rejoined = new List<string>();
        for (var first = 0; first < pieces.Count; )
        {
            var whole = Array.Find(names, name => name.Contains(',') && StartsAt(pieces, first, name));
            rejoined.Add(whole ?? pieces[first]);
            first += whole is null ? 1 : PiecesOf(whole).Length;
        }

        return rejoined;
    }

    /// <summary>As a list would split it, and without the quotes that a user may try.</summary>
    public static string[] PiecesOf(string name) =>
        [.. name.Split(',').Select(Unquoted).Where(piece => piece.Length > 0)];

    private static string Unquoted(string piece) => piece.Trim(' ', '"', '\'');

    private static bool StartsAt(IReadOnlyList<string> pieces, int first, string name)
    {
        var own = PiecesOf(name);
        var given = pieces.Skip(first).Take(own.Length).Select(Unquoted);
        return own.Length > 0 && own.SequenceEqual(given, StringComparer.OrdinalIgnoreCase);
    }
}
