namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>One column's readings in one period, while the checks work on them.</summary>
internal sealed class SensorSeries(SiteColumn column, Role role, SitePeriod period, double[] values)
{
    public SiteColumn Column => column;

    public Role Role => role;

    public SitePeriod Period => period;

    /// <summary>For messages.</summary>
    public string Name { get; } = Wording.Plain(column.Name);

    /// <summary>In the quantity's unit, NaN where missing.</summary>
    public double[] Values => values;

    /// <summary>True where the data's provider gap-filled the value; null when none was.</summary>
    public bool[]? Filled { get; set; }

    /// <summary>True where a check doubts the value; null when none does.</summary>
    public bool[]? Doubtful { get; set; }

    /// <summary>The stated depth of a thermometer or water probe, m; null if it has none.</summary>
    public double? Depth { get; set; }

    public TimeAxis Time => period.Time;

    /// <summary>The values, with NaN for the doubtful ones. It is a copy only if there are any.</summary>
    public double[] Undoubted() => Screening.Without(Values, Doubtful);

    public Measurement ToMeasurement() => new(Name, Values, Filled) { Doubtful = Doubtful };
}
