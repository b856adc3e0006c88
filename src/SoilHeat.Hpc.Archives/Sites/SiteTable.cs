using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A column on the site's time axis, in its quantity's unit, NaN where missing or impossible.</summary>
/// <param name="Header">What the first file that has it says of it.</param>
/// <param name="Quantity">What it measures.</param>
/// <param name="FileUnit">The unit that it was found to be in.</param>
/// <param name="Values">One for each step.</param>
internal sealed record SiteColumn(ColumnHeader Header, Quantity Quantity, string FileUnit, double[] Values)
{
    public string Name => Header.Name;

    public ColumnName Parts { get; } = ColumnName.Parse(Header.Name);

    public int Impossible { get; set; }
}

/// <summary>A site's files joined into one record with regular steps.</summary>
internal sealed class SiteTable
{
    private readonly Dictionary<string, SiteColumn> _columns;

    private SiteTable(List<FileTable> tables, TableJoin join)
    {
        _columns = join.Columns;
        Time = join.Time;
        IsUtc = tables[0].Times.UtcOffset == TimeSpan.Zero;
        Names = [.. tables.SelectMany(table => table.Names).Distinct(StringComparer.OrdinalIgnoreCase)];
        Formats = tables.ConvertAll(table => $"{table.Source}: {table.Format}; {Wording.Count(table.RowCount, "row")}");
    }

    public TimeAxis Time { get; }

    /// <summary>The stamps say that they are in UTC, so the hour of day tells nothing.</summary>
    public bool IsUtc { get; }

    /// <summary>Every column in the files, read or not.</summary>
    public string[] Names { get; }

    public List<string> Formats { get; }

    public IEnumerable<SiteColumn> Columns => _columns.Values;

    /// <param name="site">The files, or the arrays that stand for them.</param>
    /// <param name="settings">How to read them.</param>
    /// <param name="quantityOf">What a column measures; null if the run does not need it.</param>
    /// <param name="notes">Receives what was assumed or left out.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static SiteTable Read(
        SiteFiles site,
        SiteSettings settings,
        Func<ColumnHeader, Quantity?> quantityOf,
        Notes notes,
        CancellationToken cancellation
    )
    {
        // A site's files repeat their names, and there may be thousands of files.
        var quantities = new Dictionary<string, Quantity?>();
        Quantity? QuantityOf(ColumnHeader header)
        {
            if (!quantities.TryGetValue(header.Name, out var quantity))
            {
                quantity = quantityOf(header);
                quantities.Add(header.Name, quantity);
            }

            return quantity;
        }

        var request = new TableRequest(settings, header => QuantityOf(header) is not null, notes, cancellation);
        var tables = site.ReadTables(request);
        tables.ForEach(table => StatedMeaning.ApplySigns(table, request));
        var join = TableJoin.Of(tables, settings, header => QuantityOf(header)!, notes);
        join.Report(site, notes);
        return new(tables, join);
    }

    public SiteColumn? Find(string name) =>
        _columns.GetValueOrDefault(name) ?? Columns.FirstOrDefault(column => ColumnName.Matches(column.Name, name));
}
