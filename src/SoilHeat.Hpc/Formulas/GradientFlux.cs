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
    public static double Between(double upper, double lower, double conductivity, double distanceMetres) =>
        Readings.Positive(conductivity, "W/m/K") * (upper - lower) / Guard.Positive(distanceMetres, "m");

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
        TensorPrimitives.Subtract(upper, lower, result);
        TensorPrimitives.Multiply(result, conductivity, result);
        TensorPrimitives.Divide(result, Guard.Positive(distanceMetres, "m"), result);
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
        double[] flux = Diffusion.Conductances(thicknessMetres, conductivity),
            nodes = [top ?? 0, .. temperature, bottom ?? 0];
        for (var face = 0; face < flux.Length; face++)
        {
            flux[face] *= nodes[face] - nodes[face + 1];
        }

        (flux[0], flux[^1]) = (top is null ? flux[1] : flux[0], bottom is null ? flux[^2] : flux[^1]);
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
    /// <param name="layerBottomsMetres">Where each sensor's layer ends, rising; empty for midway to the next sensor.</param>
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
        var (steps, layers) = (conductivity.Length, (int)Guard.Within(reference, 1, depthsMetres.Length - 2, "") + 1);
        Readings.Rising(depthsMetres, "m");
        Guard.Length(temperature, (long)steps * depthsMetres.Length);
        Guard.Length(
            heatCapacity,
            heatCapacity.Length == depthsMetres.Length ? depthsMetres.Length : temperature.Length
        );
        Guard.Length(layerBottomsMetres, layerBottomsMetres.IsEmpty ? 0 : depthsMetres.Length);
        var (thickness, top) = (new double[layers], 0.0);
        for (var i = 0; i < layers; top += thickness[i++])
        {
            var bottom =
                i == reference ? depthsMetres[i]
                : layerBottomsMetres.IsEmpty ? (depthsMetres[i] + depthsMetres[i + 1]) / 2
                : layerBottomsMetres[i];
            thickness[i] = bottom - top;
        }

        var flux = new double[steps];
        Between(
            temperature.Slice((reference - 1) * steps, steps),
            temperature.Slice(layers * steps, steps),
            conductivity,
            depthsMetres[layers] - depthsMetres[reference - 1],
            flux
        );
        var rates = HeatStorage.Rates(temperature[..(layers * steps)], steps, step, difference);
        HeatStorage.Calorimetric(
            flux,
            heatCapacity[..(heatCapacity.Length / depthsMetres.Length * layers)],
            rates,
            thickness,
            flux
        );
        return flux;
    }
}
