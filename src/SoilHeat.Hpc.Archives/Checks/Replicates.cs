using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>A plate that differs in shape, size or level from most of the others at its depth.</summary>
internal sealed class Replicates() : Check<PlateGroup>("replicates")
{
    // Every pair is compared.
    private const int MaxPlates = 20;

    public override IEnumerable<Finding> Examine(PlateGroup group)
    {
        var plates = group.Plates;
        if (plates.Length > MaxPlates)
        {
            yield break;
        }

        // Among two there is no telling which is wrong, so the pair is named once.
        foreach (var plate in plates.Skip(plates.Length == 2 ? 1 : 0))
        {
            var others = Array.FindAll(plates, other => other != plate);
            if (others.Count(other => !Agree(plate, other)) * 2 > others.Length)
            {
                var names = Wording.List(Array.ConvertAll(others, other => other.Name));
                var reason = $"{plate.Name} disagrees with {names} in shape, size or level.";
                yield return new(plate.Name, reason, "All were averaged; --plate names those to keep.");
            }
        }
    }

    private static bool Agree(SensorSeries first, SensorSeries second)
    {
        var line = LineFit.Of(first.Values, second.Values);
        if (line.Count < 24)
        {
            return true;
        }

        var sizeRatio = line.Slope / line.Correlation;
        return line.Correlation > 0.6 && sizeRatio is > 0.4 and < 2.5 && Math.Abs(line.MeanY - line.MeanX) < 30;
    }
}
