namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>What a run asks of each file of a site.</summary>
/// <param name="Settings">How to read times and numbers.</param>
/// <param name="Wants">Whether a column is needed. The others are not parsed.</param>
/// <param name="Notes">Receives what was assumed or left out.</param>
/// <param name="Cancellation">Stops the reading.</param>
internal sealed record TableRequest(
    SiteSettings Settings,
    Func<ColumnHeader, bool> Wants,
    Notes Notes,
    CancellationToken Cancellation
)
{
    /// <summary>Receives each file's hash, if the run keeps a record.</summary>
    public InputHashes? Hashes { get; init; }

    /// <summary>The positions of the wanted columns.</summary>
    /// <param name="source">The file, for messages.</param>
    /// <param name="headers">All of its columns.</param>
    /// <param name="timeColumn">Never among them.</param>
    public int[] Select(string source, ColumnHeader[] headers, int timeColumn)
    {
        var wanted = new List<int>();
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (var column = 0; column < headers.Length; column++)
        {
            if (column == timeColumn || !Wants(headers[column]))
            {
                continue;
            }

            if (names.TryGetValue(headers[column].Name, out var twice))
            {
                throw new InputException($"{source} has two columns named {Wording.Quote(twice)}. Rename one.");
            }

            names.Add(headers[column].Name);
            wanted.Add(column);
        }

        return [.. wanted];
    }
}
