namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The force-restore method (Liebethal and Foken 2007) at the top thermometer.</summary>
internal static class ForceRestoreMethod
{
    public static Method Method { get; } = new("force-restore", Needs.Temperatures, Flux);

    private static double[] Flux(MethodInput input)
    {
        input.RequireDailyWave();
        input.Flags.Settles = true;
        input.Flags.Behind = 1;
        input.Flags.Ahead = 1;
        var sensor = input.Thermometers(1)[0];
        var temperature = input.Read(sensor.Series);
        var flux = new double[input.Time.Count];
        ForceRestore.Flux(
            HarmonicMethods.Anomaly(temperature, input.Time),
            HeatStorage.Rates(temperature, temperature.Length, input.Time.Step, TimeDifference.Centred),
            SoilSeries.Capacity(input, sensor.Depth),
            SoilSeries.Conductivity(input, sensor.Depth),
            0,
            flux
        );
        return Carry.ToTarget(input, flux, sensor.Depth);
    }
}
