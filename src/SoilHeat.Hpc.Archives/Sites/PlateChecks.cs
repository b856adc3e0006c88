using System.Numerics.Tensors;
using SoilHeat.Hpc.Archives.Settings;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>Signs that a plate column is not what it was taken for. They only warn, since none is proof.</summary>
internal static class PlateChecks
{
    public static void Sign(
        Measurement plate,
        Measurement? netRadiation,
        TimeAxis time,
        SiteSettings settings,
        Notes notes
    )
    {
        var line = netRadiation is null ? default : LineFit.Of(netRadiation.Values, plate.Values);
        var byRadiation = line.Count >= time.PerDay * 0.8;
        if (!byRadiation && time.PerDay >= 8)
        {
            // A buried plate peaks in the early afternoon.
            var day = Enumerable
                .Range(0, time.PerDay)
                .Select(n => Math.Cos((time.HourOf(n) - 14) / 24 * Math.Tau))
                .ToArray();
            line = LineFit.Of([.. Enumerable.Range(0, time.Count).Select(n => day[n % day.Length])], plate.Values);
        }

        if (line.Count >= Math.Max(12, time.PerDay * 0.8) && line.Correlation < -0.25)
        {
            var (cause, other) = (
                byRadiation ? "falls as net radiation rises" : "is lowest in the afternoon, if the clock is local",
                settings.PlateSign == PlateSign.Up ? "down" : "up"
            );
            notes.Warn(
                Invariant(
                    $"{plate.Source} {cause} (r = {line.Correlation:F2}), so its sign looks reversed. If so, pass --plate-sign {other}."
                )
            );
        }
    }

    /// <summary>Storage is far rougher than a buried plate's flux, so taking it off smooths a column that holds it.</summary>
    public static void Storage(Measurement plate, Measurement storage, Notes notes)
    {
        double[] without = new double[plate.Values.Length],
            with = new double[plate.Values.Length];
        TensorPrimitives.Subtract(plate.Values, storage.Values, without);
        TensorPrimitives.Add(without, storage.Values, with);
        if (Screening.Changes(without).Mean < 0.8 * Screening.Changes(with).Mean)
        {
            notes.Warn(
                $"{plate.Source} seems to include the storage {storage.Source} already, which would then count twice. "
                    + $"If so, pass --minus-storage {storage.Source.Replace(" ", "")}."
            );
        }
    }

    public static void Replicates(Measurement[] plates, Notes notes)
    {
        bool Agree(Measurement a, Measurement b) =>
            LineFit.Of(a.Values, b.Values) is var line
            && (
                line.Count < 24
                || (
                    line.Correlation > 0.6
                    && line.Slope / line.Correlation is > 0.4 and < 2.5
                    && Math.Abs(line.MeanY - line.MeanX) < 30
                )
            );

        // Among two there is no telling which is wrong, so the pair is named once.
        foreach (var plate in plates.Length > 20 ? [] : plates.Skip(plates.Length == 2 ? 1 : 0))
        {
            var others = plates.Where(other => !ReferenceEquals(other, plate)).ToArray();
            if (others.Count(other => !Agree(plate, other)) * 2 > others.Length)
            {
                notes.Warn(
                    $"{plate.Source} disagrees with {Wording.List([.. others.Select(other => other.Source)])} in shape, "
                        + "size or level. All were averaged; --plate names those to keep."
                );
            }
        }
    }

    public static void Comment(HeightEntry entry, SiteSettings settings, Notes notes)
    {
        bool Says(params string[] words) =>
            words.Any(word => entry.Comment.Contains(word, StringComparison.OrdinalIgnoreCase));
        var advice =
            Says("storage") && settings.MinusStorage.Count == 0 ? "If it includes storage, pass --minus-storage."
            : Says("surface to atmosphere", "upward") && settings.PlateSign is null
                ? "If it is positive upward, pass --plate-sign up."
            : null;
        if (advice is not null)
        {
            notes.Warn(
                $"The height table says of {Wording.Plain(entry.Column)}: \"{Wording.Plain(entry.Comment)}\". {advice}"
            );
        }
    }
}
