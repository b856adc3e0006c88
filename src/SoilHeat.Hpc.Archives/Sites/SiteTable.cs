using SoilHeat.Hpc.Archives.Tables;
using SoilHeat.Hpc.Archives.Tables.Flags;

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

    /// <summary>In a record that was screened already, true where the provider filled the value; or null.</summary>
    public bool[]? Filled { get; init; }

    /// <summary>Where in its step each value was sampled, with the middle for a mean; null if all are means.</summary>
    public Stamp[]? SampledAt { get; set; }
}

/// <summary>A site's files joined into one record with regular steps.</summary>
internal sealed class SiteTable(SiteReading reading, TimeAxis time, Dictionary<string, SiteColumn> columns)
{
    private Dictionary<string, SiteColumn> _columns = columns;

    public TimeAxis Time => time;

    /// <summary>How far its clock is ahead of UTC; null if neither a file nor a setting says so.</summary>
    public TimeSpan? UtcOffset { get; } = reading.Clock.UtcOffset;

    /// <summary>The stamps say that they are in UTC, so the hour of day tells nothing.</summary>
    public bool IsUtc { get; } = reading.Clock.IsFilesUtc;

    /// <summary>Its sensors were checked one by one before they were averaged onto these steps.</summary>
    public bool IsScreened { get; init; }

    /// <summary>Every column in the files, read or not.</summary>
    public string[] Names { get; } = Array.ConvertAll(reading.Headers, header => header.Name);

    public List<string> Formats { get; } = reading.Formats;

    /// <summary>For each table that was read; empty if the rows were averaged onto other steps.</summary>
    public IReadOnlyList<PlacedRows> Rows { get; init; } = [];

    /// <summary>What the flags in its columns mean, where the files say so.</summary>
    public FlagCodes FlagCodes { get; } = reading.FlagCodes;

    /// <summary>The columns that some file could not give.</summary>
    public List<ColumnFault> Faults { get; } = reading.Faults;

    public IEnumerable<SiteColumn> Columns => _columns.Values;

    /// <summary>The values that are present; none if they are codes for flags, which mean nothing as numbers.</summary>
    public double[] NumbersOf(SiteColumn column)
    {
        var present = Array.FindAll(column.Values, double.IsFinite);
        return Array.Exists(present, value => FlagCodes.MeaningOf(value) is not null) ? [] : present;
    }

    /// <summary>The same table with readings of 0 throughout each faulty column.</summary>
    public SiteTable AsIfSound()
    {
        var whole = (SiteTable)MemberwiseClone();
        whole._columns = new(_columns, _columns.Comparer);
        var zeros = new double[time.Count];
        foreach (var (header, _) in Faults)
        {
            whole._columns[header.Name] = new(header, Quantity.Flux, "", zeros);
        }

        return whole;
    }

    public SiteColumn? Find(string name) =>
        _columns.GetValueOrDefault(name) ?? Columns.FirstOrDefault(column => ColumnName.Matches(column.Name, name));
}
