namespace SoilHeat.Hpc.Archives;

public sealed partial record SiteSettings
{
    /// <summary>
    /// The time column, or the columns of its parts from the largest down. When empty they are found by name.
    /// </summary>
    public IReadOnlyList<string> TimeColumns { get; init; } = [];

    /// <summary>What a lone time stamp marks; when null, it is inferred and noted.</summary>
    public Stamp? Stamp { get; init; }

    /// <summary>The order within dates such as 01/02/2024; when null, the file must settle it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>A .NET date format, or <c>unix</c>, for stamps that are not recognised.</summary>
    public string? TimeFormat { get; init; }

    /// <summary>Further codes for a missing value.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>The unit of water content; when null, it is inferred and noted.</summary>
    public WaterUnit? WaterUnit { get; init; }

    /// <summary>The sheet of a workbook; when null, the only one that holds a time series.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// A name for every column of a text table or a sheet, in place of any header. One may be NAME=TEXT, to read only
    /// the rows with that text there.
    /// </summary>
    public IReadOnlyList<string> ColumnNames { get; init; } = [];

    /// <summary>The columns that tell the sensors of a long table apart. NEON's are found by name.</summary>
    public IReadOnlyList<string> KeyColumns { get; init; } = [];

    /// <summary>How far the station's clock is ahead of UTC. Files that state another clock are put on this.</summary>
    public TimeSpan? UtcOffset { get; init; }

    /// <summary>The same for files that state no clock; when null, they are on the station's.</summary>
    public TimeSpan? FileUtcOffset { get; init; }

    /// <summary>
    /// The step that readings are averaged to once they are screened: whole minutes that divide a day. When null, the
    /// files' own.
    /// </summary>
    public TimeSpan? Step { get; init; }

    /// <summary>The share of a <see cref="Step"/> that must have readings for a mean, from 0.01 to 1.</summary>
    public double LeastCoverage { get; init; } = 0.75;
}
