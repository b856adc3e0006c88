using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Methods that add the heat stored above a known flux.</summary>
internal static class StorageMethods
{
    private const Needs PlateAndTemperatures = Needs.PlateDepth | Needs.Temperatures;

    // Here the daily wave is small, so an error in the conductivity costs little.
    private const double DeepestGradient = 0.2;

    public static Method Calorimetric { get; } =
        new("calorimetric", PlateAndTemperatures, input => AbovePlate(input, TimeDifference.Centred));

    public static Method SimpleMeasurement { get; } =
        new("simple-measurement", PlateAndTemperatures, input => AbovePlate(input, TimeDifference.SecondOrderBackward));

    public static Method GradientPlusStorage { get; } = new("gradient-storage", Needs.Temperatures, AboveGradient);

    private static double[] AbovePlate(MethodInput input, TimeDifference difference) =>
        AddStorage(input, input.ReadPlate(), input.UsePlateDepth(), difference);

    // The gradient is taken across an inner sensor, from the ones above and below it.
    private static double[] AboveGradient(MethodInput input)
    {
        var sensors = input.Thermometers(3);
        var inner = Math.Max(1, Array.FindLastIndex(sensors[..^1], sensor => sensor.Depth <= DeepestGradient));
        var upper = sensors[inner - 1];
        var lower = sensors[inner + 1];
        var flux = new double[input.Time.Count];
        GradientFlux.Between(
            input.Read(upper.Series),
            input.Read(lower.Series),
            SoilSeries.Conductivity(input, sensors[inner].Depth),
            lower.Depth - upper.Depth,
            flux
        );
        return AddStorage(input, flux, sensors[inner].Depth, TimeDifference.Centred);
    }

    // Each sensor stands for the soil that is nearest to it. A target below the known flux takes its storage off.
    private static double[] AddStorage(MethodInput input, double[] known, double depth, TimeDifference difference)
    {
        var sensors = input.Thermometers(1);
        var top = Math.Min(depth, input.Target);
        var bottom = Math.Max(depth, input.Target);
        if (sensors[0].Depth > bottom)
        {
            input.Notes.Warn(
                Invariant($"No thermometer lies above {bottom} m, so the storage comes from {sensors[0].Depth} m, ")
                    + "and is too small and late."
            );
        }

        var flux = (double[])known.Clone();
        var stored = new double[known.Length];
        for (var i = 0; i < sensors.Length; i++)
        {
            var from = Math.Max(top, i == 0 ? 0 : (sensors[i - 1].Depth + sensors[i].Depth) / 2);
            var to = Math.Min(bottom, i == sensors.Length - 1 ? bottom : (sensors[i].Depth + sensors[i + 1].Depth) / 2);
            if (to > from + 1e-12)
            {
                var temperature = input.Read(sensors[i].Series);
                var capacity = SoilSeries.Capacity(input, (from + to) / 2);
                HeatStorage.OfLayer(temperature, capacity, to - from, input.Time.Step, stored, difference);
                VectorMath.AddScaled(flux, Math.Sign(depth - input.Target), stored);
            }
        }

        var isCentred = difference == TimeDifference.Centred;
        input.Flags.Behind = isCentred ? 1 : 2;
        input.Flags.Ahead = isCentred ? 1 : 0;
        return flux;
    }
}
