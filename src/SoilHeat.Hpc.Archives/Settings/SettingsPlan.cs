using System.Text.Json.Nodes;

namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>The settings from one time until the next period starts, and what the user wrote to get them.</summary>
internal sealed record Period(DateTime From, SiteSettings Settings, IReadOnlyList<Assignment> Assignments)
{
    public JsonObject ToJson()
    {
        var json = new JsonObject();
        if (From > DateTime.MinValue)
        {
            json["from"] = Wording.Time(From);
        }

        foreach (
            var same in Assignments
                .GroupBy(assignment => assignment.Setting.Name)
                .OrderBy(same => same.Key, StringComparer.Ordinal)
        )
        {
            json[same.Key] = same.Last().Text;
        }

        if (Settings.Heights is { } heights)
        {
            json["heights"] = string.Join(',', heights.Select(entry => Invariant($"{entry.Column}@{entry.Depth}")));
            json["default-plate-depth"] = Settings.FallbackPlateDepth;
        }

        return json;
    }
}

/// <summary>Layers the settings of a run: defaults, then the height table, the site, its period, and the options.</summary>
internal sealed class SettingsPlan
{
    private readonly IReadOnlyList<Assignment> _options;
    private readonly ILookup<string, HeightEntry>? _heights;

    public SettingsPlan(IReadOnlyList<Assignment> options, string? configPath = null, string? heightsPath = null)
    {
        (_options, Config) = (options, configPath is null ? new() : ConfigFile.Read(configPath));
        heightsPath ??= Config.HeightsPath;
        _heights = heightsPath is null ? null : HeightTable.Read(heightsPath);
        Files = [.. new[] { configPath, heightsPath }.OfType<string>()];
        foreach (var site in Config.Sites.Keys.Append(""))
        {
            For(site);
        }
    }

    public ConfigFile Config { get; }

    /// <summary>The files that the settings came from.</summary>
    public string[] Files { get; }

    /// <summary>Periods that cover all time, in order.</summary>
    public List<Period> For(string site)
    {
        var config = Config.Sites.GetValueOrDefault(site) ?? new();
        var columns = _heights
            ?[site].OrderBy(entry => entry.Since)
            .GroupBy(entry => entry.Column, StringComparer.OrdinalIgnoreCase)
            .ToArray();
        Period From(DateTime time)
        {
            var settings = Config.Defaults.Aggregate(new SiteSettings(), (so, next) => next.ApplyTo(so));
            if (columns is not null)
            {
                var heights = Array.ConvertAll(columns, moves =>
                    moves.LastOrDefault(entry => entry.Since <= time) ?? moves.First()
                );
                settings = settings with
                {
                    Heights = heights,
                    FallbackPlateDepth = settings.PlateDepthMetres,
                    PlateDepthMetres = null,
                };
            }

            var period = config.Periods.Values.FirstOrDefault(period => period.From <= time && time < period.Until);
            Assignment[] own = [.. config.Assignments, .. period?.Assignments ?? [], .. _options];
            return new(
                time,
                SettingCatalog.Check(own.Aggregate(settings, (so, next) => next.ApplyTo(so))),
                [.. Config.Defaults, .. own]
            );
        }

        return config.Periods.Count == 0 && columns is null
            ? [From(DateTime.MinValue)]
            : [.. Changes(config, columns ?? []).Select(From)];
    }

    private static IEnumerable<DateTime> Changes(SiteConfig config, IEnumerable<HeightEntry>[] columns) =>
        config
            .Periods.Values.SelectMany(period => new[] { period.From, period.Until })
            .Concat(
                columns.SelectMany(moves =>
                    moves
                        .Skip(1)
                        .Zip(moves)
                        .Where(pair => pair.First.Depth != pair.Second.Depth)
                        .Select(pair => pair.First.Since)
                )
            )
            .Append(DateTime.MinValue)
            .Where(time => time < DateTime.MaxValue)
            .Distinct()
            .Order();
}
