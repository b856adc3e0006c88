using System.Numerics.Tensors;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The half-order integral of the top thermometer's history (Hsieh et al. 2009).</summary>
internal static class HalfOrderMethod
{
    public static Method Method { get; } = new("half-order", Needs.Temperatures, Flux);

    private static double[] Flux(MethodInput input)
    {
        var sensor = input.Thermometers(1)[0];
        var warmed = Carry.Warmed(input.Read(sensor.Series), input.Time);

        // The integral starts from uniform soil, which is best taken at the first day's mean.
        warmed[0] = warmed[..input.Time.PerDay].Average();
        var engine = input.Engine with { MaxSamples = warmed.Length };
        var flux = Carry.Run(input, ConductionPlan.HalfOrderFlux(1, 1, input.Time.Step, engine), warmed);
        TensorPrimitives.Multiply(flux, SoilSeries.Effusivity(input, sensor.Depth), flux);
        return Carry.ToTarget(input, flux, sensor.Depth);
    }
}
