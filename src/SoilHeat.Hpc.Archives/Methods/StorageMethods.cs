namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Methods that add the heat stored above a known flux.</summary>
internal static class StorageMethods
{
    public static double[] Calorimetric(MethodInput input) =>
        AddStorage(input, input.Plate(), input.PlateDepth, TimeDifference.Centred);

    public static double[] SimpleMeasurement(MethodInput input) =>
        AddStorage(input, input.Plate(), input.PlateDepth, TimeDifference.SecondOrderBackward);

    /// <summary>The gradient is taken across the deepest inner sensor within 0.2 m, where the daily wave is small.</summary>
    public static double[] GradientPlusStorage(MethodInput input)
    {
        var sensors = input.Temperatures(3);
        var at = Math.Max(1, Array.FindLastIndex(sensors[..^1], sensor => sensor.Depth <= 0.2));
        var (upper, lower, flux) = (sensors[at - 1], sensors[at + 1], new double[input.Time.Count]);
        GradientFlux.Between(
            input.Read(upper.Series),
            input.Read(lower.Series),
            input.Soil.Conductivity(sensors[at].Depth),
            lower.Depth - upper.Depth,
            flux
        );
        return AddStorage(input, flux, sensors[at].Depth, TimeDifference.Centred);
    }

    // Each sensor stands for the soil that is nearest to it. A target below the known flux takes its storage off.
    private static double[] AddStorage(MethodInput input, double[] known, double depth, TimeDifference difference)
    {
        var (sensors, flux, stored) = (input.Temperatures(1), (double[])known.Clone(), new double[known.Length]);
        var (top, bottom) = (Math.Min(depth, input.Target), Math.Max(depth, input.Target));
        if (sensors[0].Depth > bottom)
        {
            input.Notes.Warn(
                Invariant(
                    $"No thermometer lies above {bottom} m, so the storage comes from {sensors[0].Depth} m, and is too small and late."
                )
            );
        }

        for (var i = 0; i < sensors.Length; i++)
        {
            var from = Math.Max(top, i == 0 ? 0 : (sensors[i - 1].Depth + sensors[i].Depth) / 2);
            var to = Math.Min(bottom, i == sensors.Length - 1 ? bottom : (sensors[i].Depth + sensors[i + 1].Depth) / 2);
            if (to > from + 1e-12)
            {
                HeatStorage.OfLayer(
                    input.Read(sensors[i].Series),
                    input.Soil.Capacity((from + to) / 2),
                    to - from,
                    input.Time.Step,
                    stored,
                    difference
                );
                Kernels.Simd.Rows.AddScaled(flux, Math.Sign(depth - input.Target), stored);
            }
        }

        (input.Flags.Behind, input.Flags.Ahead) = difference == TimeDifference.Centred ? (1, 1) : (2, 0);
        return flux;
    }
}
