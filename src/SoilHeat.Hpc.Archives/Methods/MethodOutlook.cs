using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Which methods a site's sensors would allow, if the settings that only the user knows were given.</summary>
internal static class MethodOutlook
{
    // Usual values, which stand in for the user's. No result is kept.
    private const double PlateDepth = 0.08;
    private const double Diffusivity = 5e-7;
    private const double LevelSpacing = 0.04;

    public static SiteSettings WithPlateDepth(SiteSettings settings) =>
        settings with
        {
            FallbackPlateDepth = settings.FallbackPlateDepth ?? PlateDepth,
            Heights = settings.Heights ?? [],
        };

    public static SiteSettings WithDiffusivity(SiteSettings settings) =>
        settings is { Diffusivity: null, DiffusivitySource: DiffusivitySource.Given }
            ? settings with
            {
                Diffusivity = Diffusivity,
            }
            : settings;

    /// <summary>One thermometer of each level that has a standard name, at made-up depths.</summary>
    public static Sensor[] Thermometers(SiteTable table)
    {
        var columns = new StandardColumns(table).Of(Role.SoilTemperature);
        var levels = columns.OrderBy(one => one.Level).ThenBy(one => one.Rank).DistinctBy(one => one.Level);
        return [.. levels.Select((one, i) => new Sensor(one.Column.Name, LevelSpacing * (i + 0.5)))];
    }

    /// <summary>Those of the methods that run once each period's settings have been changed.</summary>
    public static string[] Runnable(
        SiteRecord site,
        IEnumerable<string> names,
        Func<SiteSettings, SiteSettings> change,
        CancellationToken cancellation
    )
    {
        bool Runs(string name)
        {
            MethodInput InputOf(SiteData data) => new(data, change(data.Settings), EngineOptions.Default, cancellation);
            try
            {
                MethodRunner.Run(site, MethodCatalog.Get(name), Array.ConvertAll(site.Periods, InputOf));
                return true;
            }
            catch (InputException)
            {
                return false;
            }
        }

        return [.. names.Where(Runs)];
    }
}
