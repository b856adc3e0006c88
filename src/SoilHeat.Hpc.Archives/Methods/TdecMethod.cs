namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>TDEC (Yang and Wang 2008) on a station's temperature profile.</summary>
internal static class TdecMethod
{
    // Below this the daily wave is gone, and a deep sensor would only coarsen the grid.
    private const double DeepestSensor = 1;
    private const double ShallowProfile = 0.2;

    public static Method Method { get; } =
        new("tdec", Needs.Temperatures, input => FluxOfEach([input])[0]) { InLanes = FluxOfEach };

    // The sets differ in their soil alone, so the first one reads the record for all.
    private static double[][] FluxOfEach(MethodInput[] inputs) =>
        ReadRecord(inputs[0]).RunEach(Array.ConvertAll(inputs, SoilOf), inputs[0].Target, inputs[0].Cancellation);

    private static TdecSoil SoilOf(MethodInput input) =>
        new(input.Use(input.Soil.Porosity).Scale, input.Use("water-offset", input.Settings.WaterOffset));

    private static TdecRecord ReadRecord(MethodInput input)
    {
        var sensors = input.Thermometers(1).Where((sensor, i) => i == 0 || sensor.Depth <= DeepestSensor).ToArray();
        if (input.ReadSurfaceTemperature() is not { } surface)
        {
            throw new InputException(
                "A surface temperature is needed: name its column with --surface-temperature, "
                    + "or provide LW_IN and LW_OUT."
            );
        }

        var deepest = sensors[^1].Depth;
        if (input.Target > deepest)
        {
            throw new InputException(
                Invariant($"The target lies below the deepest thermometer, at {deepest} m. Lower --target-depth.")
            );
        }

        if (deepest < ShallowProfile)
        {
            input.Notes.Warn(
                Invariant($"{Method.Name}'s deepest thermometer is at {deepest} m, ")
                    + "so much of its flux rests on an assumed conductivity of 1 W/m/K."
            );
        }

        input.Flags.Settles = true;
        input.Flags.Behind = 1;
        input.Flags.Ahead = 1;
        List<(double, double[])> temperatures = [(0, surface)];
        foreach (var sensor in sensors)
        {
            temperatures.Add((sensor.Depth, input.Read(sensor.Series)));
        }

        List<(double, double[])> waters = [];
        foreach (var sensor in input.WaterSensors())
        {
            waters.Add((sensor.Depth, Array.ConvertAll(input.Read(sensor.Series), water => Math.Clamp(water, 0, 1))));
        }

        return new(temperatures, waters, input.Time.Step);
    }
}
