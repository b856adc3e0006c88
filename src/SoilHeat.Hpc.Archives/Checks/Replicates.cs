namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// A plate that differs from most of the others at its depth: in shape, size or level, or in phase as a deeper one
/// does.
/// </summary>
internal sealed class Replicates() : Check<PlateGroup>("replicates")
{
    // Every pair is compared.
    private const int MaxPlates = 20;

    // About 4 cm in usual soil. Sound replicates differ by up to an hour.
    private const double MaxLagHours = 1.5;

    public override IEnumerable<Finding> Examine(PlateGroup group)
    {
        if (group.Plates.Length is < 2 or > MaxPlates)
        {
            yield break;
        }

        var plates = Array.ConvertAll(group.Plates, one => new Plate(one.Name, one.Undoubted(), group.WaveOf(one)));

        // Among two there is no telling which is wrong, so the pair is named once.
        foreach (var plate in plates.Skip(plates.Length == 2 ? 1 : 0))
        {
            var others = Array.FindAll(plates, other => !ReferenceEquals(other, plate));
            var names = Wording.List(Array.ConvertAll(others, other => other.Name));
            var atOtherDepths = Array.FindAll(others, other => AreAtTwoDepths(plate, other));
            if (atOtherDepths.Length * 2 > others.Length)
            {
                var (lag, ratio) = Compare(plate, atOtherDepths[0]);
                var difference = Invariant(
                    $"it peaks {Math.Abs(lag):0.0} h {(lag > 0 ? "later" : "earlier")}, with {ratio:G2} times the wave"
                );
                yield return new(
                    plate.Name,
                    $"{plate.Name} disagrees with {names} in phase and size, as a plate at another depth does: "
                        + $"{difference}.",
                    "All were averaged; --plate names those to keep, or gives each its depth as COLUMN@METRES."
                );
            }
            else if (others.Count(other => !Agree(plate, other)) * 2 > others.Length)
            {
                var reason = $"{plate.Name} disagrees with {names} in shape, size or level.";
                yield return new(plate.Name, reason, "All were averaged; --plate names those to keep.");
            }
        }
    }

    /// <summary>
    /// How many hours later one plate peaks, and its wave over the other's; medians over the windows.
    /// </summary>
    private static (double Lag, double Ratio) Compare(Plate plate, Plate other)
    {
        // A thousand windows settle a median, and an odd stride visits every time of day.
        var count = plate.Wave.PeakHour.Length;
        var stride = 1 + count / 2000 * 2;
        int[] windows = [.. Enumerable.Range(0, (count + stride - 1) / stride).Select(i => i * stride)];
        var lags = Array.ConvertAll(windows, w => DailyWave.Wrapped(plate.Wave.PeakHour[w] - other.Wave.PeakHour[w]));
        var gains = Array.ConvertAll(windows, w => plate.Wave.LogAmplitude[w] - other.Wave.LogAmplitude[w]);
        return (Evidence.Median(lags), Math.Exp(Evidence.Median(gains)));
    }

    /// <summary>The later wave is also the smaller, by e for each radian if depth is the whole cause.</summary>
    private static bool AreAtTwoDepths(Plate plate, Plate other)
    {
        var (lag, ratio) = Compare(plate, other);
        var radians = lag / 24 * Math.Tau;
        return Math.Abs(lag) is > MaxLagHours and < 9 && -Math.Log(ratio) / radians is > -0.5 and < 3;
    }

    private static bool Agree(Plate first, Plate second)
    {
        var line = LineFit.Of(first.Values, second.Values);
        if (line.Count < 24)
        {
            return true;
        }

        var sizeRatio = line.Slope / line.Correlation;
        return line.Correlation > 0.6 && sizeRatio is > 0.4 and < 2.5 && Math.Abs(line.MeanY - line.MeanX) < 30;
    }

    private sealed record Plate(string Name, double[] Values, DailyWave Wave);
}
