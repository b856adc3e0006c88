using System.Numerics;
using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// The force-restore method (Liebethal and Foken 2007): the flux at the top of a thin layer, W/m², from the temperature
/// at its bottom. With a layer of 0 it is the flux at the sensor, and exact for a sinusoid. NaN gives NaN.
/// </summary>
public static class ForceRestore
{
    /// <summary>The flux at one instant.</summary>
    /// <param name="anomaly">The temperature less its mean over a period, K.</param>
    /// <param name="warmingRate">K/s.</param>
    /// <param name="heatCapacity">J/m³/K, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="layerMetres">Thickness of the layer above the sensor, at least 0.</param>
    /// <param name="periodSeconds">Above 0.</param>
    public static double Flux(
        double anomaly,
        double warmingRate,
        double heatCapacity,
        double conductivity,
        double layerMetres,
        double periodSeconds = 86400
    )
    {
        var flux = 0.0;
        Flux(
            [anomaly],
            [warmingRate],
            [heatCapacity],
            [conductivity],
            layerMetres,
            new Span<double>(ref flux),
            periodSeconds
        );
        return flux;
    }

    /// <summary>The flux at each step.</summary>
    /// <param name="anomaly">The temperature less its mean over a period, K.</param>
    /// <param name="warmingRate">K/s.</param>
    /// <param name="heatCapacity">J/m³/K, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="layerMetres">Thickness of the layer above the sensor, at least 0.</param>
    /// <param name="result">Receives one value per step.</param>
    /// <param name="periodSeconds">Above 0.</param>
    public static void Flux(
        ReadOnlySpan<double> anomaly,
        ReadOnlySpan<double> warmingRate,
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> conductivity,
        double layerMetres,
        Span<double> result,
        double periodSeconds = 86400
    )
    {
        Guard.Length(warmingRate, anomaly.Length);
        Guard.Length(heatCapacity, anomaly.Length);
        Guard.Length(conductivity, anomaly.Length);
        Guard.AtLeast(layerMetres, 0, "m");
        Readings.Positive(heatCapacity, "J/m³/K");
        Readings.Positive(conductivity, "W/m/K");
        Guard.Positive(periodSeconds, "s");

        // G = √(ω·C·λ/2)·(anomaly + rate/ω) + layer·C·rate: the flux at the sensor, and the storage above it.
        var omega = Math.Tau / periodSeconds;
        var restore = new double[anomaly.Length];
        Readings.Map(heatCapacity, conductivity, restore, (c, lambda) => Vector.SquareRoot(omega / 2 * c * lambda));

        var atSensor = new double[anomaly.Length];
        Readings.Map(anomaly, warmingRate, atSensor, (excess, rate) => excess + rate / omega);
        TensorPrimitives.Multiply(restore, atSensor, atSensor);

        var stored = new double[anomaly.Length];
        Readings.Map(heatCapacity, warmingRate, stored, (c, rate) => layerMetres * c * rate);
        Guard.Length<double>(result, anomaly.Length);
        TensorPrimitives.Add(atSensor, stored, result);
    }
}
