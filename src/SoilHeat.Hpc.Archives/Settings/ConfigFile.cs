using System.Globalization;

namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>Settings that hold from one time until just before another.</summary>
internal sealed class PeriodConfig(string place)
{
    public string Place => place;

    public DateTime From { get; set; } = DateTime.MinValue;

    public DateTime Until { get; set; } = DateTime.MaxValue;

    public List<Assignment> Assignments { get; } = [];
}

internal sealed class SiteConfig
{
    /// <summary>Patterns of the names of this site's files.</summary>
    public string[] Files { get; set; } = [];

    public List<Assignment> Assignments { get; } = [];

    public Dictionary<string, PeriodConfig> Periods { get; } = [];
}

/// <summary>A config file: defaults, a table per site, and periods within a site.</summary>
internal sealed class ConfigFile
{
    public const int Version = 1;

    public string? HeightsPath { get; private set; }

    public List<Assignment> Defaults { get; } = [];

    public Dictionary<string, SiteConfig> Sites { get; } = new(StringComparer.OrdinalIgnoreCase);

    public static ConfigFile Read(string path)
    {
        var config = new ConfigFile();
        foreach (var entry in TomlEntries.Read(path).OrderBy(entry => entry.Path is not ["version"]))
        {
            config.Add(entry, Path.GetDirectoryName(path) ?? "");
        }

        foreach (
            var periods in config.Sites.Values.Select(site =>
                site.Periods.Values.OrderBy(period => period.From).ToArray()
            )
        )
        {
            if (
                periods
                    .Where((period, i) => period.Until <= period.From || (i > 0 && period.From < periods[i - 1].Until))
                    .FirstOrDefault() is
                { } wrong
            )
            {
                throw new SettingsException(
                    $"{wrong.Place}: this period ends before it starts, or overlaps another. "
                        + "Each runs from `from` until just before `until`."
                );
            }
        }

        return config;
    }

    private static Assignment Assign(TomlEntry entry, params string[] otherKeys)
    {
        var key = entry.Path[^1];
        var setting = SettingCatalog.Find(key.Replace('_', '-'))
            ?? throw new SettingsException(
                $"{entry.Place}: {Wording.Quote(key)} is not a "
                    + $"setting.{Wording.Suggest(key, [.. SettingCatalog.All.Select(known => known.Name), .. otherKeys])}"
                    + " The keys are the site options of `soilheat process --help`."
            );
        var assignment = new Assignment(setting, entry.Text, $"{entry.Place}: {key}");
        assignment.ApplyTo(new());
        return assignment;
    }

    private static DateTime TimeOf(TomlEntry entry) =>
        DateTime.TryParseExact(
            entry.Text.Replace('T', ' '),
            ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss", "yyyyMMddHHmm"],
            CultureInfo.InvariantCulture,
            default,
            out var time
        )
            ? time
            : throw new SettingsException(
                $"{entry.Place}: {entry.Path[^1]} is {Wording.Quote(entry.Text)}; "
                    + "write 2021-06-01 or 2021-06-01T12:00:00, on the station's clock."
            );

    private void Add(TomlEntry entry, string folder)
    {
        switch (entry.Path)
        {
            case ["version"] when entry.Text != Invariant($"{Version}"):
                throw new SettingsException(
                    $"{entry.Place}: this is version {Wording.Quote(entry.Text)} of the config format, and only {Version} "
                        + "is known. Update soilheat."
                );
            case ["version"]:
                break;
            case ["heights"] or ["defaults", "heights"]:
                HeightsPath = Path.Combine(folder, entry.Text);
                break;
            case [_] or ["defaults", _]:
                Defaults.Add(Assign(entry, "version", "heights"));
                break;
            case ["sites", var name, "files"]:
                Site(name).Files = Setting.Split(entry.Text);
                break;
            case ["sites", var name, _]:
                Site(name).Assignments.Add(Assign(entry, "files"));
                break;
            case ["sites", var name, "periods", var line, _]:
                Site(name).Periods.TryAdd(line, new(entry.Place));
                AddToPeriod(Site(name).Periods[line], entry);
                break;
            default:
                throw new SettingsException(
                    $"{entry.Place}: there is no table {Wording.Quote(string.Join('.', entry.Path[..^1]))}. "
                        + "Use [defaults], [sites.NAME] or [[sites.NAME.periods]]."
                );
        }
    }

    private static void AddToPeriod(PeriodConfig period, TomlEntry entry)
    {
        if (entry.Path[^1] is "from" or "until")
        {
            (period.From, period.Until) =
                entry.Path[^1] == "from" ? (TimeOf(entry), period.Until) : (period.From, TimeOf(entry));
            return;
        }

        var assignment =
            entry.Path[^1] == "to"
                ? throw new SettingsException($"{entry.Place}: 'to' is not a setting. Did you mean until?")
                : Assign(entry, "from", "until");
        period.Assignments.Add(
            assignment.Setting is { IsForReading: false, Name: not "method" }
                ? assignment
                : throw new SettingsException(
                    $"{assignment.Origin} cannot change within a site. Move it to [sites.{entry.Path[1]}]."
                )
        );
    }

    private SiteConfig Site(string name) => Sites.TryGetValue(name, out var site) ? site : Sites[name] = new();
}
