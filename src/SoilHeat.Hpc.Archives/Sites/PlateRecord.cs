using System.Numerics.Tensors;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>The mean of a site's plates: positive downward, without any storage term, and screened.</summary>
/// <param name="Flux">W/m².</param>
/// <param name="TableDepth">From the height table, m.</param>
internal sealed record PlateRecord(Measurement Flux, double? TableDepth)
{
    public static PlateRecord? Assemble(
        ColumnPicker picker,
        SiteSettings settings,
        TimeAxis time,
        Measurement? netRadiation,
        Notes notes
    )
    {
        var (columns, depth) = Choose(picker, settings, notes);
        if (columns.Length == 0)
        {
            return null;
        }

        var storage = Array.ConvertAll(picker.Pick(Role.Storage), picker.Measure);
        var subtract = settings.MinusStorage.Count > 0;
        if (subtract && storage.Length < settings.MinusStorage.Count)
        {
            throw new InputException(
                $"A column of --minus-storage {Wording.List(settings.MinusStorage)} is missing throughout, so the plate "
                    + "cannot be recovered. Name another."
            );
        }

        var plates = columns
            .Select(picker.Measure)
            .Select(plate => plate with { Values = [.. plate.Values] })
            .ToArray();
        foreach (var (i, plate) in plates.Index())
        {
            if (subtract)
            {
                TensorPrimitives.Subtract(
                    plate.Values,
                    (storage.Length == plates.Length ? storage[i] : Measurement.Mean(storage)).Values,
                    plate.Values
                );
            }

            Screen(plate, settings, time, notes);
        }

        var mean = Measurement.Mean(plates);
        PlateChecks.Sign(mean, netRadiation, time, settings, notes);
        PlateChecks.Replicates(plates, notes);
        if (!subtract && storage.Length > 0)
        {
            PlateChecks.Storage(mean, Measurement.Mean(storage), notes);
        }

        foreach (var entry in columns.Select(picker.HeightOf).OfType<Settings.HeightEntry>())
        {
            PlateChecks.Comment(entry, settings, notes);
        }

        return new(mean, depth);
    }

    private static (SiteColumn[] Columns, double? Depth) Choose(ColumnPicker picker, SiteSettings settings, Notes notes)
    {
        // A height of 0 means an unknown depth, or a flux that is already at the surface.
        var all = picker.Pick(Role.Plate);
        var listed = settings is not { PlateDepthMetres: null, Heights: not null }
            ? null
            : all.Where(column => picker.HeightOf(column)?.Depth is > 0 and <= 1)
                .GroupBy(column => picker.HeightOf(column)!.Depth)
                .MinBy(same => same.Key);
        var columns = listed?.ToArray() ?? picker.PickTop(Role.Plate);
        if (all.Except(columns).Select(column => column.Name).ToArray() is [_, ..] others)
        {
            notes.Say($"{Wording.List(others)} left out, as not at the shallowest plate's depth; --plate chooses.");
        }

        if (columns is [var first, ..] && first.Parts.IsFilled && settings.Plates.Count == 0)
        {
            notes.Say($"There is no measured plate column, so the gap-filled {Wording.Plain(first.Name)} was used.");
        }

        return (columns, listed?.Key);
    }

    private static void Screen(Measurement plate, SiteSettings settings, TimeAxis time, Notes notes)
    {
        if (settings.PlateSign == PlateSign.Up)
        {
            TensorPrimitives.Negate<double>(plate.Values, plate.Values);
        }

        if (Screening.RemoveOutside(plate.Values, settings.PlateMin, settings.PlateMax) is > 0 and var outside)
        {
            notes.Warn(
                Invariant(
                    $"{plate.Source}: {Wording.Count(outside, "value")} outside {settings.PlateMin} to {settings.PlateMax} W/m² screened out; --plate-min and --plate-max set the range."
                )
            );
        }

        if (Screening.RemoveSpikes(plate.Values, settings.SpikeLimit, time.Step) is > 0 and var spikes)
        {
            notes.Warn($"{plate.Source}: {Wording.Count(spikes, "spike")} screened out; --spike-limit 0 keeps them.");
        }
    }
}
