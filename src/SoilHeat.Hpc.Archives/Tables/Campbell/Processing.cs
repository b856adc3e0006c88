namespace SoilHeat.Hpc.Archives.Tables.Campbell;

/// <summary>The line of a logger's header that says how each column was made: Avg, Smp, Tot and so on.</summary>
internal static class Processing
{
    public const string Sample = "Smp";

    /// <param name="headers">Of the columns.</param>
    /// <param name="words">The line's cells.</param>
    public static ColumnHeader[] Apply(ColumnHeader[] headers, string[] words)
    {
        bool IsSampled(int column) => words.ElementAtOrDefault(column) == Sample;

        // A program that works out its own means, as EasyFlux does, stores them with the same instruction. No eddy flux
        // is of an instant, so one that is marked so gives such a table away.
        if (!words.Contains(Sample) || headers.Where((_, column) => IsSampled(column)).Any(IsEddyFlux))
        {
            return headers;
        }

        return
        [
            .. headers.Select(
                (header, i) => IsSampled(i) && !IsCalledMean(header) ? header with { IsSample = true } : header
            ),
        ];
    }

    private static bool IsEddyFlux(ColumnHeader header) =>
        ColumnName.Parse(header.Name).Variable
            is "H"
                or "HS"
                or "HC"
                or "LE"
                or "LE_WPL"
                or "LE_IRGA"
                or "FC"
                or "FC_WPL"
                or "TAU"
                or "USTAR"
                or "U_STAR";

    private static bool IsCalledMean(ColumnHeader header) =>
        header.Name.Contains("avg", StringComparison.OrdinalIgnoreCase)
        || header.Name.Contains("mean", StringComparison.OrdinalIgnoreCase);
}
