using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives.Results;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>One site's share of a table that covers all sites.</summary>
/// <param name="Order">The site's place among all.</param>
/// <param name="Rows">Empty if the site has none.</param>
/// <param name="Record">What the run record says of the site. It has a "failure" if the site failed.</param>
internal sealed record TablePart(int Order, Column[] Rows, JsonObject Record);

/// <summary>
/// A table with rows from every site. Shards save their parts, and a merge writes from them the bytes of an unsharded run.
/// </summary>
internal static class JoinedTable
{
    private const int ShardFormat = 1;

    /// <summary>A shard that dies must not leave an earlier run's file to stand in for it.</summary>
    public static void Begin(string path, ArchiveJob job)
    {
        if (job.Shard?.PathFor(path) is { } earlier && File.Exists(earlier))
        {
            File.Delete(earlier);
        }
    }

    public static void Save(
        string path,
        ArchiveJob job,
        JsonObject run,
        IEnumerable<TablePart> parts,
        CancellationToken cancellation
    )
    {
        if (job.Shard is not { } shard)
        {
            Write(path, run, [.. parts], cancellation);
            return;
        }

        var everything = string.Join(
            '\n',
            job.Sites.Select(site => site.Name + site.SettingsJson().ToJsonString())
                .Append(run.ToJsonString())
                .Append(RunRecord.ToolVersion)
        );
        var json = new JsonObject
        {
            ["format"] = ShardFormat,
            ["job"] = AtomicFile.HashText(everything),
            ["run"] = run.DeepClone(),
            ["parts"] = new JsonArray([
                .. parts.Select(part => new JsonObject
                {
                    ["order"] = part.Order,
                    ["record"] = part.Record.DeepClone(),
                    ["columns"] = new JsonArray([.. part.Rows.Select(ToJson)]),
                }),
            ]),
        };
        RunRecord.SaveJson(shard.PathFor(path), json, indented: false);
    }

    /// <returns>The parts, in order.</returns>
    public static List<TablePart> Merge(string path, CancellationToken cancellation)
    {
        var (folder, prefix) = (Path.GetDirectoryName(Path.GetFullPath(path))!, Path.GetFileName(path) + ".shard-");
        var shards = (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json") : [])
            .Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(name =>
                name.StartsWith(prefix, StringComparison.Ordinal)
                && name.Contains("-of-")
                && char.IsAsciiDigit(name[^1])
            )
            .Select(name => Shard.Parse(name[prefix.Length..].Replace("-of-", "/")))
            .ToList();
        var counts = shards.Select(shard => shard.Count).Distinct().Order().ToList();
        var absent = counts is [var count]
            ? Enumerable
                .Range(1, count)
                .Except(shards.Select(shard => shard.Index))
                .Select(index => $"{index}/{count}")
                .ToArray()
            : [];
        var problem =
            counts.Count == 0 ? $"There are no shards of {path}. Give merge the --out of the sharded runs."
            : counts.Count > 1
                ? $"{path} has shards from runs split {string.Join(" and ", counts)} ways. "
                    + "Delete the older run's .shard-*.json files."
            : absent.Length > 0
                ? $"{Wording.Count(absent.Length, "shard")} of {path} did not finish: {Wording.List(absent)}. "
                    + "Run each with --shard, and merge again."
            : null;
        var files = problem is null
            ? shards.ConvertAll(shard => Load(shard.PathFor(path)))
            : throw new InputException(problem);
        if (files.DistinctBy(file => file.Job).Count() > 1)
        {
            throw new InputException(
                $"The shards of {path} were run with different sites, settings or versions. Run them all again with one command."
            );
        }

        var parts = files.SelectMany(file => file.Parts).OrderBy(part => part.Order).ToList();
        if (
            parts
                .Select(part => (string?)part.Record["result"])
                .FirstOrDefault(name => name is not null && !File.Exists(Path.Join(folder, name))) is
            { } lost
        )
        {
            throw new InputException(
                $"{Wording.Plain(lost)} is not in {folder}. Copy every shard's results there, or run its shard again."
            );
        }

        Write(path, files[0].Run, parts, cancellation);
        return parts;
    }

    private static void Write(string path, JsonObject run, List<TablePart> parts, CancellationToken cancellation)
    {
        if (parts.Select(part => part.Rows).Where(rows => rows.Length > 0).ToList() is [_, ..] tables)
        {
            RunRecord.Save(
                path,
                TableWriter.Save(path, tables, cancellation),
                run,
                new JsonArray([.. parts.Select(part => part.Record.DeepClone())])
            );
        }
    }

    private static (string Job, JsonObject Run, TablePart[] Parts) Load(string path)
    {
        try
        {
            var json = RunRecord.LoadJson(path);
            return
                (int?)json?["format"] == ShardFormat
                && json!["run"] is JsonObject run
                && json["parts"] is JsonArray parts
                ? (
                    $"{json["job"]}",
                    run,
                    [
                        .. parts.Select(part => new TablePart(
                            (int)part!["order"]!,
                            [.. part["columns"]!.AsArray().Select(FromJson)],
                            part["record"]!.AsObject()
                        )),
                    ]
                )
                : throw new FormatException();
        }
        catch (Exception failure)
            when (failure is FormatException or InvalidOperationException or NullReferenceException or ArgumentException
            )
        {
            throw new InputException(
                $"{path} is damaged, or from a later version of soilheat. Run that shard again.",
                failure
            );
        }
    }

    private static JsonObject ToJson(Column column) =>
        column is NumberColumn numbers
            ? new()
            {
                ["name"] = column.Name,
                ["whole"] = numbers.IsWhole,
                ["numbers"] = new JsonArray([.. numbers.Values.Select(SiteSummary.JsonNumber)]),
            }
            : new()
            {
                ["name"] = column.Name,
                ["texts"] = new JsonArray([.. ((TextColumn)column).Values.Select(text => JsonValue.Create(text))]),
            };

    private static Column FromJson(JsonNode? json) =>
        json!["numbers"] is JsonArray numbers
            ? new NumberColumn($"{json["name"]}", [.. numbers.Select(value => (double?)value ?? double.NaN)])
            {
                IsWhole = (bool)json["whole"]!,
            }
            : new TextColumn($"{json["name"]}", [.. json["texts"]!.AsArray().Select(text => $"{text}")]);
}
