using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>Flux by Fourier's law, W/m², positive downward. Temperatures are in °C or K, and NaN gives NaN.</summary>
public static class GradientFlux
{
    /// <summary>The flux midway between two temperatures.</summary>
    /// <param name="upper">The shallower temperature.</param>
    /// <param name="lower">The deeper one.</param>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="distanceMetres">Above 0.</param>
    public static double Between(double upper, double lower, double conductivity, double distanceMetres)
    {
        Readings.Positive(conductivity, "W/m/K");
        Guard.Positive(distanceMetres, "m");
        return conductivity * (upper - lower) / distanceMetres;
    }

    /// <inheritdoc cref="Between(double, double, double, double)"/>
    /// <param name="upper">The shallower temperatures.</param>
    /// <param name="lower">The deeper ones.</param>
    /// <param name="conductivity">At each step, W/m/K, above 0.</param>
    /// <param name="distanceMetres">Above 0.</param>
    /// <param name="result">Receives one value per step.</param>
    public static void Between(
        ReadOnlySpan<double> upper,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> conductivity,
        double distanceMetres,
        Span<double> result
    )
    {
        Guard.Length<double>(result, upper.Length);
        Readings.Positive(conductivity, "W/m/K");
        Guard.Positive(distanceMetres, "m");
        TensorPrimitives.Subtract(upper, lower, result);
        TensorPrimitives.Multiply(result, conductivity, result);
        TensorPrimitives.Divide(result, distanceMetres, result);
    }

    /// <summary>
    /// The flux through every face of a stack of layers, top first, with resistances in series between their centres.
    /// </summary>
    /// <param name="temperature">At the centres of at least two layers.</param>
    /// <param name="thicknessMetres">Of each layer, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0: one value, or one per layer.</param>
    /// <param name="top">The temperature at the top face. Without it, that face takes the flux of the next.</param>
    /// <param name="bottom">The same for the bottom face.</param>
    public static double[] AcrossLayers(
        ReadOnlySpan<double> temperature,
        ReadOnlySpan<double> thicknessMetres,
        ReadOnlySpan<double> conductivity,
        double? top = null,
        double? bottom = null
    )
    {
        Guard.AtLeast(temperature.Length, 2, "layers");
        Guard.Length(thicknessMetres, temperature.Length);

        double[] nodes = [top ?? 0, .. temperature, bottom ?? 0];
        var flux = Conductances(thicknessMetres, conductivity);
        for (var face = 0; face < flux.Length; face++)
        {
            flux[face] *= nodes[face] - nodes[face + 1];
        }

        if (top is null)
        {
            flux[0] = flux[1];
        }

        if (bottom is null)
        {
            flux[^1] = flux[^2];
        }

        return flux;
    }

    /// <summary>
    /// The surface flux from the gradient across one sensor, plus the storage above that sensor. Each sensor stands for
    /// the soil that is nearer to it than to any other, unless layers are given.
    /// </summary>
    /// <param name="depthsMetres">Of the sensors, rising from above 0.</param>
    /// <param name="temperature">One series per sensor, end to end.</param>
    /// <param name="heatCapacity">J/m³/K, above 0: one value per sensor, or one series per sensor.</param>
    /// <param name="conductivity">At the reference sensor at each step, W/m/K, above 0.</param>
    /// <param name="reference">Position of that sensor, from 0. It needs a sensor on each side.</param>
    /// <param name="step">Time between samples, above 0.</param>
    /// <param name="difference">How warming rates are taken.</param>
    /// <param name="layerBottomsMetres">
    /// Where each sensor's layer ends, rising; empty for midway to the next sensor.
    /// </param>
    public static double[] PlusStorage(
        ReadOnlySpan<double> depthsMetres,
        ReadOnlySpan<double> temperature,
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> conductivity,
        int reference,
        TimeSpan step,
        TimeDifference difference = TimeDifference.Centred,
        ReadOnlySpan<double> layerBottomsMetres = default
    )
    {
        var steps = conductivity.Length;
        var sensors = depthsMetres.Length;
        var valuesPerCapacity = heatCapacity.Length == sensors ? 1 : steps;
        Guard.Within(reference, 1, sensors - 2, "");
        Readings.Rising(depthsMetres, "m");
        Guard.Length(temperature, (long)steps * sensors);
        Guard.Length(heatCapacity, valuesPerCapacity * sensors);
        Guard.Length(layerBottomsMetres, layerBottomsMetres.IsEmpty ? 0 : sensors);

        var above = temperature.Slice((reference - 1) * steps, steps);
        var below = temperature.Slice((reference + 1) * steps, steps);
        var flux = new double[steps];
        Between(above, below, conductivity, depthsMetres[reference + 1] - depthsMetres[reference - 1], flux);

        var thickness = LayersDownTo(reference, depthsMetres, layerBottomsMetres);
        var layers = thickness.Length;
        var rates = HeatStorage.Rates(temperature[..(layers * steps)], steps, step, difference);
        HeatStorage.Calorimetric(flux, heatCapacity[..(layers * valuesPerCapacity)], rates, thickness, flux);
        return flux;
    }

    /// <summary>
    /// W/m²/K through each face, the two boundaries included: the half layers on its two sides resist in series.
    /// </summary>
    internal static double[] Conductances(ReadOnlySpan<double> thicknessMetres, ReadOnlySpan<double> conductivity)
    {
        var layers = thicknessMetres.Length;
        var isUniform = conductivity.Length == 1;
        Guard.Length(conductivity, isUniform ? 1 : layers);
        Readings.Positive(conductivity, "W/m/K");
        Readings.Positive(thicknessMetres, "m");

        var faces = new double[layers + 1];
        var resistanceAbove = 0.0;
        for (var i = 0; i < layers; i++)
        {
            var resistanceBelow = thicknessMetres[i] / (2 * conductivity[isUniform ? 0 : i]);
            faces[i] = 1 / (resistanceAbove + resistanceBelow);
            resistanceAbove = resistanceBelow;
        }

        faces[layers] = 1 / resistanceAbove;
        return faces;
    }

    // The thickness of each sensor's layer. The last one ends at the reference sensor itself.
    private static double[] LayersDownTo(int reference, ReadOnlySpan<double> depths, ReadOnlySpan<double> bottoms)
    {
        var thickness = new double[reference + 1];
        var top = 0.0;
        for (var i = 0; i < reference; i++)
        {
            var bottom = bottoms.IsEmpty ? (depths[i] + depths[i + 1]) / 2 : bottoms[i];
            thickness[i] = bottom - top;
            top += thickness[i];
        }

        thickness[reference] = depths[reference] - top;
        return thickness;
    }
}
