using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Results;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>A site's place among all sites, its files and its settings.</summary>
internal sealed record SiteJob(int Order, SiteFiles Files, List<Period> Periods)
{
    public string Name => Files.Name;

    /// <summary>A setting that no period has although a method needs it.</summary>
    public string? MissingSetting =>
        Periods[0]
            .Settings.Methods.Where(name => name != "all")
            .Select(name =>
                Periods.ConvertAll(period => MethodCatalog.Get(name).MissingSetting(period.Settings)) is var gaps
                && !gaps.Contains(null)
                    ? $"{name}: {gaps[0]}"
                    : null
            )
            .FirstOrDefault(problem => problem is not null);

    public JsonArray SettingsJson() => [.. Periods.Select(period => period.ToJson())];

    /// <summary>What this site's results follow from. Files are known by name and content, so an archive can move.</summary>
    public JsonObject Recipe() =>
        new()
        {
            ["site"] = Name,
            ["settings"] = SettingsJson(),
            ["inputs"] = new JsonArray([
                .. Files.Files.Select(file => new JsonObject
                {
                    ["file"] = Path.GetFileName(file.Path) + (file.Entry is null ? "" : ":" + file.Entry),
                    ["xxh64"] = File.Exists(file.Path) ? AtomicFile.Hash(file.Path) : null,
                }),
            ]),
        };

    public Station Read(string? referenceColumn, CancellationToken cancellation) =>
        MissingSetting is { } missing
            ? throw new InputException(missing)
            : new(Files, Periods, Station.RolesFor(Periods, referenceColumn), cancellation);
}

/// <summary>The sites of a run, with their settings worked out before any data is read.</summary>
internal sealed class ArchiveJob
{
    public ArchiveJob(
        IEnumerable<string> inputs,
        SettingsPlan plan,
        string? onlySite,
        Shard? shard,
        string? outputFolder = null
    )
    {
        var files = InputFinder.Find(inputs, plan.Files, outputFolder);
        (Shard, InputPaths) = (shard, [.. files.Select(file => file.Path), .. plan.Files]);
        Sites =
        [
            .. SiteFiles
                .Group(files, onlySite, plan.Config)
                .Select((site, order) => new SiteJob(order, site, plan.For(site.Name))),
        ];
        Mine = Array.FindAll(Sites, site => shard?.Owns(site.Order) ?? true);
        var names = Array.ConvertAll(Sites, site => site.Name);
        var bare = Array.FindAll(names, name => !plan.Config.Sites.ContainsKey(name));

        // Running part of an archive is usual. A table without a site beside a site without a table may be a typo.
        if (
            bare.Length > 0
            && plan.Config.Sites.Keys.Except(names, StringComparer.OrdinalIgnoreCase).ToArray()
                is [var first, ..] unused
        )
        {
            Notes.Warn(
                $"The config's {Wording.List(unused, 5)} matched no input, and it has no table for "
                    + $"{Wording.List(bare, 10)}.{Wording.Suggest(first, bare)}"
            );
        }
    }

    public SiteJob[] Sites { get; }

    /// <summary>The sites of this shard.</summary>
    public SiteJob[] Mine { get; }

    public Shard? Shard { get; }

    public string[] InputPaths { get; }

    public Notes Notes { get; } = [];

    /// <summary>Reads the files that hold settings, and layers the options over them.</summary>
    public static SettingsPlan Plan(IReadOnlyList<Assignment> options, string? configPath, string? heightsPath)
    {
        var config = configPath is null ? new ConfigFile() : ConfigFile.Read(configPath, KnownSettings.Catalog);
        heightsPath ??= config.HeightsPath;
        var heights = heightsPath is null ? null : HeightTable.Read(heightsPath);
        return new(KnownSettings.Catalog, options, config, heights)
        {
            Files = [.. new[] { configPath, heightsPath }.OfType<string>()],
        };
    }

    /// <summary>
    /// A setting that every site lacks is a wrong call. Sites that lack one among others that do not are named now, and
    /// fail alone.
    /// </summary>
    public void CheckSettings()
    {
        var lacking = Array.FindAll(Sites, site => site.MissingSetting is not null);
        if (lacking.Length == Sites.Length)
        {
            throw new SettingsException(
                string.Join(' ', Notes.Select(note => note.Text).Prepend(lacking[0].MissingSetting))
            );
        }

        foreach (var same in lacking.GroupBy(site => site.MissingSetting, site => site.Name))
        {
            Notes.Warn($"{Wording.List([.. same], 10)} will fail. {same.Key}");
        }
    }

    /// <summary>One bad site does not stop the rest.</summary>
    public static bool FailsOneSite(Exception failure) =>
        failure is InputException or IOException or UnauthorizedAccessException;
}
