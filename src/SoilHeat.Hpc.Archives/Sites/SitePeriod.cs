using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A stretch of a site's table that has one set of settings.</summary>
internal sealed class SitePeriod(SiteTable table, Stretch steps, SiteSettings settings)
{
    public SiteTable Table => table;

    /// <summary>Position of the first step in the site's record.</summary>
    public int Offset => steps.From;

    public TimeAxis Time { get; } = new(table.Time.StartOf(steps.From), table.Time.Step, steps.Length);

    public SiteSettings Settings => settings;

    public ReadOnlySpan<double> ValuesOf(SiteColumn column) => steps.Of(column.Values);

    public bool HasData(SiteColumn column) =>
        Array.FindIndex(column.Values, steps.From, steps.Length, double.IsFinite) >= 0;

    public HeightEntry? HeightOf(SiteColumn column) =>
        settings.Heights?.FirstOrDefault(entry => ColumnName.Matches(column.Name, entry.Column));

    /// <summary>
    /// A column that covers the whole record is not copied, so what is screened out goes from the table too. A plate is
    /// always copied, since its sign and its storage change it.
    /// </summary>
    public SensorSeries Sensor(SiteColumn column, Role role)
    {
        var isShared = role != Role.Plate && steps.Length == column.Values.Length;
        return new(column, role, this, isShared ? column.Values : ValuesOf(column).ToArray());
    }
}
