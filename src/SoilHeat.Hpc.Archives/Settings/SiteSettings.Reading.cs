namespace SoilHeat.Hpc.Archives;

public sealed partial record SiteSettings
{
    /// <summary>The time column, or a date column and a time column. When empty they are found by name.</summary>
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
}
