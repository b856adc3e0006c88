using System.Numerics.Tensors;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Storage is far rougher than a buried plate's flux, so taking it off smooths a column that holds it.</summary>
internal sealed class IncludedStorage() : Check<PlateGroup>("included-storage")
{
    public override IEnumerable<Finding> Examine(PlateGroup group)
    {
        if (group.UnusedStorage is not { } storage)
        {
            yield break;
        }

        // Adding the storage back leaves both series with the same gaps.
        var plate = group.Mean;
        var without = new double[plate.Values.Length];
        var with = new double[plate.Values.Length];
        TensorPrimitives.Subtract(plate.Values, storage.Values, without);
        TensorPrimitives.Add(without, storage.Values, with);
        if (Screening.Changes(without).Mean < 0.8 * Screening.Changes(with).Mean)
        {
            yield return new(
                plate.Source,
                $"{plate.Source} seems to include the storage {storage.Source} already, which would then count twice.",
                $"If so, pass --minus-storage {storage.Source.Replace(" ", "")}."
            );
        }
    }
}
