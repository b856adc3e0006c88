using SoilHeat.Hpc.Archives.Results;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>Results of earlier runs in a folder whose summary has been rewritten without them.</summary>
internal static class UnlistedResults
{
    /// <param name="folder">The output folder.</param>
    /// <param name="listed">The names of the files that the summary covers.</param>
    /// <returns>One note, or none.</returns>
    public static Note[] In(string folder, IEnumerable<string> listed)
    {
        HashSet<string> known = [.. listed, ProcessRun.SummaryName, ProcessRun.FindingsName];
        var unlisted = new List<string>();
        foreach (var record in Directory.GetFiles(folder, "*" + Paths.RunRecordSuffix))
        {
            var result = record[..^Paths.RunRecordSuffix.Length];
            if (!known.Contains(Path.GetFileName(result)) && File.Exists(result) && IsOfProcess(record))
            {
                unlisted.Add(Wording.Plain(Path.GetFileName(result)));
            }
        }

        if (unlisted.Count == 0)
        {
            return [];
        }

        unlisted.Sort(StringComparer.Ordinal);
        var text =
            $"{ProcessRun.SummaryName} leaves out {Wording.Count(unlisted.Count, "earlier result")} in its folder: "
            + $"{Wording.List(unlisted, 20)}. Run all inputs to list them again; those up to date are skipped.";
        return [new(IsWarning: false, text)];
    }

    // Sweeps and simulations are in no summary.
    private static bool IsOfProcess(string record) =>
        RunRecord.LoadJson(record)?["findings"] is System.Text.Json.Nodes.JsonObject found
        && found.ContainsKey("series");
}
