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

    /// <summary>
    /// Whether a wanted column only serves a check or the closure, so that a fault in it costs no more.
    /// </summary>
    public Func<ColumnHeader, bool> IsOptional { get; init; } = _ => false;

    /// <summary>The positions of the wanted columns.</summary>
    /// <param name="source">The file, for messages.</param>
    /// <param name="headers">All of its columns.</param>
    /// <param name="times">Never among them; null if the times are no column.</param>
    public int[] Select(string source, ColumnHeader[] headers, TimeColumns? times)
    {
        var wanted = new List<int>();
        for (var column = 0; column < headers.Length; column++)
        {
            if (times?.Contains(column) == true)
            {
                continue;
            }

            if (Wants(headers[column]))
            {
                wanted.Add(column);
            }
            else if (headers[column].IsTwin && headers[column].Name.EndsWith("#1", StringComparison.Ordinal))
            {
                RequireChoice(source, headers[column].Stem!, headers);
            }
        }

        return [.. wanted];
    }

    /// <summary>Throws the fault, unless the run can do without the column.</summary>
    public void GiveUp(ColumnHeader column, InputException fault)
    {
        if (!IsOptional(column))
        {
            throw fault;
        }

        Notes.Warn(CellErrors.LeftOut(column.Name, fault));
    }

    private void RequireChoice(string source, string name, ColumnHeader[] headers)
    {
        var twins = Array.FindAll(headers, one =>
            one.IsTwin && name.Equals(one.Stem, StringComparison.OrdinalIgnoreCase)
        );
        if (Wants(new(name)) && !twins.Any(Wants))
        {
            var choices = Wording.List(Array.ConvertAll(twins, twin => twin.Name), 5);
            var count = twins.Length == 2 ? "two" : $"{twins.Length}";
            GiveUp(new(name), new($"{source} has {count} columns named {Wording.Quote(name)}. Name one of {choices}."));
        }
    }
}
