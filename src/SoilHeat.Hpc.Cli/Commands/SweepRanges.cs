using System.Globalization;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Settings;

namespace SoilHeat.Hpc.Cli.Commands;

/// <summary>The spellings of ranges and lists that a numeric option takes in a sweep.</summary>
internal static class SweepRanges
{
    public static bool IsSwept(Assignment given) =>
        given.Setting.Number?.SweepColumn is not null && given.Text.AsSpan().ContainsAny(':', ',');

    public static SweepAxis Axis(Assignment given) => Assignment.Parse(given.Origin, given.Text, text => !text.Contains(
                ':'
            )
                ? new SweepAxis(given.Setting.Name, Array.ConvertAll(Setting.Split(text), given.Setting.Number!.Parse))
            : Parse(given) is (var range, { } count) ? range.InSteps(count)
            : throw new FormatException("needs a count, as in FROM:TO:COUNT, unless --samples draws from it."));

    public static SweepRange Range(Assignment given) =>
        Assignment.Parse(given.Origin, given.Text, _ => Parse(given).Range);

    private static (SweepRange Range, int? Count) Parse(Assignment given)
    {
        var parts = given.Text.Split(':', StringSplitOptions.TrimEntries).ToList();
        var logarithmic = parts.RemoveAll(part => part.Equals("log", StringComparison.OrdinalIgnoreCase)) > 0;
        var count = 0;
        return
            parts is [_, _]
            || (parts is [_, _, var steps] && int.TryParse(steps, CultureInfo.InvariantCulture, out count))
            ? (
                new(
                    given.Setting.Name,
                    given.Setting.Number!.Parse(parts[0]),
                    given.Setting.Number.Parse(parts[1]),
                    logarithmic
                ),
                parts.Count == 3 ? count : null
            )
            : throw new FormatException(
                Invariant(
                    $"must be FROM:TO:COUNT or a list A,B,C, or with --samples FROM:TO; add :log for logarithmic steps. The limit is {SweepDesign.MaxSets:N0} sets."
                )
            );
    }
}
