using System.Globalization;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>One of several machines' shares of the sites, counted from 1.</summary>
internal sealed record Shard(int Index, int Count)
{
    public static Shard Parse(string text) =>
        text.Split('/') is [var a, var b]
        && int.TryParse(a, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(b, CultureInfo.InvariantCulture, out var count)
        && index >= 1
        && index <= count
        && count <= 100_000
            ? new(index, count)
            : throw new SettingsException(
                $"--shard is {Wording.Quote(text)}; it must be I/N with I from 1 to N, and N at most 100000, such as 2/8."
            );

    public bool Owns(int site) => site % Count == Index - 1;

    public string PathFor(string table) => Invariant($"{table}.shard-{Index}-of-{Count}.json");
}
