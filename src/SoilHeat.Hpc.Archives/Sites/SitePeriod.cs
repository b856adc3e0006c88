using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A stretch of a site's table that has one set of settings.</summary>
internal sealed class SitePeriod(string site, SiteTable table, Stretch steps, SiteSettings settings)
{
    public string Site => site;

    public SiteTable Table => table;

    /// <summary>Position of the first step in the site's record.</summary>
    public int Offset => steps.From;

    public TimeAxis Time { get; } = new(table.Time.StartOf(steps.From), table.Time.Step, steps.Length);

    public SiteSettings Settings => settings;

    /// <summary>Those of a site's periods that have steps in a table.</summary>
    public static List<SitePeriod> AllOf(string site, SiteTable table, IReadOnlyList<Period> periods)
    {
        int[] edges = [.. periods.Select(period => table.Time.IndexFrom(period.From)), table.Time.Count];
        var found = new List<SitePeriod>();
        for (var i = 0; i < periods.Count; i++)
        {
            var steps = new Stretch(edges[i], edges[i + 1]);
            if (steps.Length > 0)
            {
                found.Add(new(site, table, steps, periods[i].Settings));
            }
        }

        return found;
    }

    /// <summary>Some of its steps, counted from its own start.</summary>
    public SitePeriod Part(Stretch part) =>
        new(site, table, new(steps.From + part.From, steps.From + part.To), settings);

    public ReadOnlySpan<double> ValuesOf(SiteColumn column) => steps.Of(column.Values);

    public bool HasData(SiteColumn column) =>
        Array.FindIndex(column.Values, steps.From, steps.Length, double.IsFinite) >= 0;

    /// <summary>The stretches in which one column has values and none of some others has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Stretch> CoveredOnlyBy(SiteColumn column, SiteColumn[] others)
    {
        var isAlone = new bool[steps.Length];
        var values = ValuesOf(column);
        for (var n = 0; n < isAlone.Length; n++)
        {
            isAlone[n] = !double.IsNaN(values[n]);
        }

        foreach (var other in others)
        {
            values = ValuesOf(other);
            for (var n = 0; n < isAlone.Length; n++)
            {
                isAlone[n] &= double.IsNaN(values[n]);
            }
        }

        return Stretch.Where(isAlone);
    }

    public HeightEntry? HeightOf(SiteColumn column) =>
        settings.Heights?.FirstOrDefault(entry => ColumnName.Matches(column.Name, entry.Column));

    /// <summary>In metres, from the height table or else from the file; null if neither gives a depth.</summary>
    public double? StatedDepthOf(SiteColumn column) => HeightOf(column)?.Depth ?? column.Header.DepthMetres;

    /// <summary>
    /// A column that covers the whole record is not copied, so what is screened out goes from the table too. A plate is
    /// always copied, since its sign and its storage change it.
    /// </summary>
    public SensorSeries Sensor(SiteColumn column, Role role)
    {
        var isShared = role != Role.Plate && steps.Length == column.Values.Length;
        return new(column, role, this, isShared ? column.Values : ValuesOf(column).ToArray())
        {
            Filled = column.Filled?[steps.From..steps.To],
        };
    }
}
