using System.Globalization;
using System.Text.RegularExpressions;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A file that a later release of the same product has replaced.</summary>
internal sealed record Superseded(InputFile Older, InputFile Newer);

/// <summary>A site's files, in the order in which they take precedence, and those that were left out.</summary>
internal sealed record SortedReleases(InputFile[] Current, List<Superseded> Superseded);

/// <summary>
/// The networks end a file's name with its release: _3-5, _v1.3_r2, or the time at which NEON made it. A later one
/// corrects and withdraws values, so the earlier must not even fill its gaps.
/// </summary>
internal static partial class Releases
{
    /// <summary>A later release that lacks some years of an earlier one only goes before it.</summary>
    public static SortedReleases Sort(InputFile[] files)
    {
        var sorted = (InputFile?[])files.Clone();
        var superseded = new List<Superseded>();
        foreach (var product in files.Select(Parse).OfType<Release>().GroupBy(release => release.Product))
        {
            var places = product.ToArray();
            var latestFirst = product.Order(Comparer<Release>.Create((a, b) => b.CompareWith(a))).ToList();
            for (var i = 0; i < places.Length; i++)
            {
                var release = latestFirst[i];
                var newer = latestFirst.Find(other => other.Replaces(release));
                sorted[places[i].Place] = newer is null ? release.File : null;
                if (newer is not null)
                {
                    superseded.Add(new(release.File, newer.File));
                }
            }
        }

        return new([.. sorted.OfType<InputFile>()], superseded);
    }

    private static Release? Parse(InputFile file, int place)
    {
        var stem = Path.GetFileNameWithoutExtension(file.Name);
        var match = stem switch
        {
            ['N', 'E', 'O', 'N', '.', ..] => NeonName().Match(stem),
            [>= 'A' and <= 'Z', >= 'A' and <= 'Z', .., >= '0' and <= '9'] => FluxName().Match(stem),
            _ => Match.Empty,
        };
        if (!match.Success)
        {
            return null;
        }

        int Number(string group, int ifAbsent = 0) =>
            int.TryParse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture, out var n) ? n : ifAbsent;
        var number = new Version(Number("first"), Number("second"), Number("third"), Number("fourth"));
        return new(file, place, match.Groups["product"].Value, Number("from"), Number("to", 9999), number);
    }

    [GeneratedRegex(
        """
            ^(?<product> (AMF | FLX | [A-Z]+ _ [A-Z]{2}-[A-Za-z0-9]{3}) _ .+?) (_ (?<from>[0-9]{4}) - (?<to>[0-9]{4}))?
            _ ( (beta | (?<first>[0-9]{1,3})) - (?<second>[0-9]{1,2})
              | v (?<first>[0-9]{1,3}) (\. (?<second>[0-9]{1,3}) (\. (?<third>[0-9]{1,3}))?)? _r (?<fourth>[0-9]{1,4}))$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex FluxName();

    // The expanded package holds the basic one's columns and more.
    [GeneratedRegex(@"^(?<product>NEON\..+)\.(basic|expanded)\.(?<first>[0-9]{8})T(?<second>[0-9]{6})Z$")]
    private static partial Regex NeonName();

    /// <summary>A file, its place among the site's, and what its name says.</summary>
    private sealed record Release(
        InputFile File,
        int Place,
        string Product,
        int FirstYear,
        int LastYear,
        Version Number
    )
    {
        /// <summary>Positive if this is the later. Of two with one number, the one with more years is.</summary>
        public int CompareWith(Release other) =>
            Number != other.Number
                ? Number.CompareTo(other.Number)
                : (LastYear - FirstYear).CompareTo(other.LastYear - other.FirstYear);

        public bool Replaces(Release other) =>
            CompareWith(other) > 0 && FirstYear <= other.FirstYear && LastYear >= other.LastYear;
    }
}
