namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>TDEC on a station's temperature profile.</summary>
internal static class TdecMethod
{
    public static double[] Flux(MethodInput input) => Record(input).Run(Soil(input), input.Target, input.Cancellation);

    public static TdecSoil Soil(MethodInput input) =>
        new(input.Soil.Porosity, input.Use("water-offset", input.Settings.WaterOffset));

    public static TdecRecord Record(MethodInput input)
    {
        // Below a metre the daily wave is gone, and a deep sensor would only coarsen the grid.
        var sensors = input.Temperatures(1).Where((sensor, i) => i == 0 || sensor.Depth <= 1).ToArray();
        var surface = input.SurfaceTemperature()
            ?? throw new InputException(
                "A surface temperature is needed: name its column with --surface-temperature, or provide LW_IN and LW_OUT."
            );
        if (input.Target > sensors[^1].Depth)
        {
            throw new InputException(
                Invariant(
                    $"The target lies below the deepest thermometer, at {sensors[^1].Depth} m. Lower --target-depth."
                )
            );
        }

        if (sensors[^1].Depth < 0.2)
        {
            input.Notes.Warn(
                Invariant(
                    $"tdec's deepest thermometer is at {sensors[^1].Depth} m, so much of its flux rests on an assumed conductivity of 1 W/m/K."
                )
            );
        }

        (input.Flags.Settles, input.Flags.Behind, input.Flags.Ahead) = (true, 1, 1);
        return new(
            [(0, surface), .. sensors.Select(sensor => (sensor.Depth, input.Read(sensor.Series)))],
            [
                .. input.Soil.Waters.Select(water =>
                    (water.Depth, Array.ConvertAll(input.Read(water.Series), value => Math.Clamp(value, 0, 1)))
                ),
            ],
            input.Time.Step
        );
    }
}
