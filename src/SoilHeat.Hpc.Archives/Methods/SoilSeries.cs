using System.Numerics.Tensors;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The soil's thermal properties at one depth and every step.</summary>
internal static class SoilSeries
{
    private const double RungRatio = 1.1;

    /// <summary>J/m³/K.</summary>
    public static double[] Capacity(MethodInput input, double depth) => At(input, input.Soil.Capacity(), depth);

    /// <summary>W/m/K.</summary>
    public static double[] Conductivity(MethodInput input, double depth) => At(input, input.Soil.Conductivity(), depth);

    /// <summary>√(λC), which turns a temperature history into a flux.</summary>
    public static double[] Effusivity(MethodInput input, double depth)
    {
        var effusivity = Conductivity(input, depth);
        TensorPrimitives.Multiply(effusivity, Capacity(input, depth), effusivity);
        TensorPrimitives.Sqrt<double>(effusivity, effusivity);
        return effusivity;
    }

    /// <summary>
    /// Runs a calculation that assumes one diffusivity. When that follows the water content, it runs on a ladder of
    /// values 10% apart, and each step blends the two runs nearest its own, so that the result has no jumps.
    /// </summary>
    public static double[] WithDiffusivity(MethodInput input, double depth, Func<double, double[]> run)
    {
        if (input.Soil.ConstantDiffusivity() is { } constant)
        {
            return run(input.Use(constant).Scale);
        }

        var diffusivity = new double[input.Time.Count];
        ThermalDiffusivity.FromHeatCapacity(Conductivity(input, depth), Capacity(input, depth), diffusivity);
        diffusivity = RunningMean.Centred(diffusivity, input.Time.PerDay / 4);
        var range =
            Invariant($"From water content, the diffusivity at {depth:0.###} m ")
            + Invariant($"runs from {diffusivity.Min():0.0e0} to {diffusivity.Max():0.0e0} m²/s.");
        input.Notes.Say(range);
        input.MoistureNotes.Say(range);

        var rungs = Array.ConvertAll(diffusivity, value => Math.Log(value) / Math.Log(RungRatio));
        var top = Math.Ceiling(rungs.Max());
        var result = new double[rungs.Length];
        for (var rung = Math.Floor(rungs.Min()); rung <= top; rung++)
        {
            var values = run(Math.Pow(RungRatio, rung));
            for (var n = 0; n < result.Length; n++)
            {
                result[n] += Math.Max(0, 1 - Math.Abs(rungs[n] - rung)) * values[n];
            }
        }

        return result;
    }

    private static double[] At(MethodInput input, SoilProperty property, double depth)
    {
        input.Use(property);
        var values = new double[input.Time.Count];
        if (property.Curve is null)
        {
            Array.Fill(values, property.Scale);
            return values;
        }

        var sensors = input.WaterSensors();
        var place = Between.Of(depth, Array.ConvertAll(sensors, sensor => sensor.Depth));
        var upper = input.Read(sensors[place.Upper].Series);
        var lower = input.Read(sensors[place.Lower].Series);
        var offset = input.Use("water-offset", input.Settings.WaterOffset);
        for (var n = 0; n < values.Length; n++)
        {
            values[n] = Math.Clamp(place.Mix(upper[n], lower[n]) + offset, 0, 1);
        }

        property.Curve.At(values, values);
        TensorPrimitives.Multiply(values, property.Scale, values);
        return values;
    }
}
