using System.Text.RegularExpressions;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A file that a later release of the same product has replaced.</summary>
internal sealed record Superseded(InputFile Older, InputFile Newer);

/// <summary>
/// AmeriFlux and FLUXNET end a file's name with its release, as in _3-5. A later one corrects and withdraws values, so
/// the earlier must not even fill its gaps.
/// </summary>
internal static partial class Releases
{
    public static List<Superseded> In(InputFile[] files)
    {
        var releases = files.Select(Parse).OfType<Release>().OrderByDescending(release => release.Number).ToList();
        var superseded = new List<Superseded>();
        foreach (var older in releases)
        {
            if (releases.Find(newer => newer.Replaces(older)) is { } newest)
            {
                superseded.Add(new(older.File, newest.File));
            }
        }

        return superseded;
    }

    private static Release? Parse(InputFile file)
    {
        var isOfNetwork = file.Name is ['A', 'M', 'F', '_', ..] or ['F', 'L', 'X', '_', ..];
        if (!isOfNetwork || Name().Match(Path.GetFileNameWithoutExtension(file.Name)) is not { Success: true } match)
        {
            return null;
        }

        int Number(string group, int ifAbsent) => int.TryParse(match.Groups[group].Value, out var n) ? n : ifAbsent;
        var number = new Version(Number("data", 0), Number("code", 0));
        return new(file, match.Groups["product"].Value, Number("from", 0), Number("to", 9999), number);
    }

    [GeneratedRegex("^(?<product>.+?)(_(?<from>[0-9]{4})-(?<to>[0-9]{4}))?_(?<data>[0-9]{1,3})-(?<code>[0-9]{1,2})$")]
    private static partial Regex Name();

    private sealed record Release(InputFile File, string Product, int FirstYear, int LastYear, Version Number)
    {
        public bool Replaces(Release other) =>
            Product == other.Product
            && Number > other.Number
            && FirstYear <= other.FirstYear
            && LastYear >= other.LastYear;
    }
}
