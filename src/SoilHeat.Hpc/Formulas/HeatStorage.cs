using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// Flux from the heat that layers of soil gain, W/m², positive downward. A missing value in any layer makes the
/// result missing. Series of several layers lie end to end, the top layer first.
/// </summary>
public static class HeatStorage
{
    /// <summary>The calorimetric method (Liebethal and Foken 2007): the flux at the top of the layers.</summary>
    /// <param name="plateFlux">The flux at their bottom, W/m².</param>
    /// <param name="heatCapacity">Of each layer, J/m³/K, above 0.</param>
    /// <param name="warmingRate">Of each layer, K/s.</param>
    /// <param name="thicknessMetres">Of each layer, above 0.</param>
    public static double Calorimetric(
        double plateFlux,
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> warmingRate,
        ReadOnlySpan<double> thicknessMetres
    )
    {
        var flux = 0.0;
        Calorimetric([plateFlux], heatCapacity, warmingRate, thicknessMetres, new Span<double>(ref flux));
        return flux;
    }

    /// <summary>The calorimetric method for a series.</summary>
    /// <param name="plateFlux">The flux at the layers' bottom, W/m².</param>
    /// <param name="heatCapacity">J/m³/K, above 0: one value per layer, or one series per layer.</param>
    /// <param name="warmingRate">One series per layer, K/s.</param>
    /// <param name="thicknessMetres">Of each layer, above 0.</param>
    /// <param name="result">Receives the flux at the layers' top. It may be <paramref name="plateFlux"/>.</param>
    public static void Calorimetric(
        ReadOnlySpan<double> plateFlux,
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> warmingRate,
        ReadOnlySpan<double> thicknessMetres,
        Span<double> result
    )
    {
        var steps = plateFlux.Length;
        var layers = thicknessMetres.Length;
        Guard.Length<double>(result, steps);
        Guard.Length(warmingRate, (long)steps * layers);
        Guard.Length(heatCapacity, heatCapacity.Length == layers ? layers : warmingRate.Length);
        Readings.Positive(heatCapacity, "J/m³/K");
        Readings.Positive(thicknessMetres, "m");

        // G = plate + Σ C·Δz·dT/dt over the layers.
        plateFlux.CopyTo(result);
        var perKelvin = new double[steps];
        for (var layer = 0; layer < layers; layer++)
        {
            if (heatCapacity.Length == layers)
            {
                Array.Fill(perKelvin, heatCapacity[layer] * thicknessMetres[layer]);
            }
            else
            {
                TensorPrimitives.Multiply(heatCapacity.Slice(layer * steps, steps), thicknessMetres[layer], perKelvin);
            }

            TensorPrimitives.MultiplyAdd(warmingRate.Slice(layer * steps, steps), perKelvin, result, result);
        }
    }

    /// <summary>
    /// The simple-measurement method (Liebethal and Foken 2007): the calorimetric method with a second-order backward
    /// difference, which needs no later sample. The first result is NaN, and the second uses a first-order difference.
    /// </summary>
    /// <param name="plateFlux">The flux at the layers' bottom, W/m².</param>
    /// <param name="heatCapacity">J/m³/K, above 0: one value per layer, or one series per layer.</param>
    /// <param name="temperature">One series per layer, °C or K.</param>
    /// <param name="thicknessMetres">Of each layer, above 0.</param>
    /// <param name="step">Time between samples, above 0.</param>
    /// <param name="result">Receives the flux at the layers' top, at the same instants.</param>
    public static void SimpleMeasurement(
        ReadOnlySpan<double> plateFlux,
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> temperature,
        ReadOnlySpan<double> thicknessMetres,
        TimeSpan step,
        Span<double> result
    )
    {
        Guard.Length(temperature, (long)plateFlux.Length * thicknessMetres.Length);
        var rates = Rates(temperature, plateFlux.Length, step, TimeDifference.SecondOrderBackward);
        Calorimetric(plateFlux, heatCapacity, rates, thicknessMetres, result);
    }

    /// <summary>The heat that one layer gains, such as the soil above a plate.</summary>
    /// <param name="temperature">The layer's temperatures, °C or K.</param>
    /// <param name="heatCapacity">J/m³/K, above 0: one value, or one per step.</param>
    /// <param name="thicknessMetres">Above 0.</param>
    /// <param name="step">Time between samples, above 0.</param>
    /// <param name="result">Receives one value per step, W/m².</param>
    /// <param name="difference">How the warming rate is taken.</param>
    public static void OfLayer(
        ReadOnlySpan<double> temperature,
        ReadOnlySpan<double> heatCapacity,
        double thicknessMetres,
        TimeSpan step,
        Span<double> result,
        TimeDifference difference = TimeDifference.Centred
    )
    {
        var noPlate = new double[temperature.Length];
        var rates = Rates(temperature, temperature.Length, step, difference);
        Calorimetric(noPlate, heatCapacity, rates, [thicknessMetres], result);
    }

    /// <summary>
    /// The conventional surface flux (Wang and Bou-Zeid 2012): Fourier's law at the deepest node, plus the storage
    /// above it by trapezoids.
    /// </summary>
    /// <param name="conductivity">W/m/K, above 0.</param>
    /// <param name="gradient">dT/dz at the deepest node, K/m.</param>
    /// <param name="heatCapacity">J/m³/K, above 0.</param>
    /// <param name="warmingRate">At each node, K/s. The surface takes the first node's.</param>
    /// <param name="depthsMetres">Of at least one node, rising from 0 or more.</param>
    public static double Conventional(
        double conductivity,
        double gradient,
        double heatCapacity,
        ReadOnlySpan<double> warmingRate,
        ReadOnlySpan<double> depthsMetres
    )
    {
        Guard.AtLeast(depthsMetres.Length, 1, "nodes");
        Guard.Length(warmingRate, depthsMetres.Length);
        Readings.Rising(depthsMetres, "m");
        Guard.AtLeast(depthsMetres[0], 0, "m");
        Readings.Positive(heatCapacity, "J/m³/K");
        Readings.Positive(conductivity, "W/m/K");

        // G0 = C·∫dT/dt dz − λ·dT/dz.
        var warming = warmingRate[0] * depthsMetres[0];
        for (var i = 1; i < depthsMetres.Length; i++)
        {
            warming += (warmingRate[i - 1] + warmingRate[i]) / 2 * (depthsMetres[i] - depthsMetres[i - 1]);
        }

        return heatCapacity * warming - conductivity * gradient;
    }

    /// <summary>
    /// The mean flux over a step at the top of every layer, by adding up storage from below (Yang and Wang 2008).
    /// </summary>
    /// <param name="before">Each layer's temperature at the start of the step, °C or K.</param>
    /// <param name="after">The same at its end.</param>
    /// <param name="heatCapacity">Of each layer, J/m³/K, above 0.</param>
    /// <param name="thicknessMetres">Of each layer, above 0.</param>
    /// <param name="step">Above 0.</param>
    /// <param name="bottomFlux">The flux out of the deepest layer, W/m².</param>
    public static double[] FluxProfile(
        ReadOnlySpan<double> before,
        ReadOnlySpan<double> after,
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> thicknessMetres,
        TimeSpan step,
        double bottomFlux = 0
    )
    {
        var flux = new double[thicknessMetres.Length];
        Guard.Length(before, flux.Length);
        Guard.Length(after, flux.Length);
        Guard.Length(heatCapacity, flux.Length);
        Readings.Positive(thicknessMetres, "m");

        var fluxBelow = bottomFlux;
        for (var i = flux.Length - 1; i >= 0; i--)
        {
            var areaChange = (after[i] - before[i]) * thicknessMetres[i];
            flux[i] = fluxBelow + FromProfileArea(heatCapacity[i], areaChange, step);
            fluxBelow = flux[i];
        }

        return flux;
    }

    /// <summary>
    /// The flux that a change in the area under a temperature profile stands for. For the area between the true profile
    /// and straight lines through the sensors, it is the error of assuming those lines (Yang and Wang 2008).
    /// </summary>
    /// <param name="heatCapacity">J/m³/K, above 0.</param>
    /// <param name="areaChange">K·m.</param>
    /// <param name="step">Above 0.</param>
    public static double FromProfileArea(double heatCapacity, double areaChange, TimeSpan step)
    {
        Readings.Positive(heatCapacity, "J/m³/K");
        return heatCapacity * areaChange / Guard.Seconds(step);
    }

    /// <inheritdoc cref="FromProfileArea(double, double, TimeSpan)"/>
    /// <param name="heatCapacity">J/m³/K, above 0.</param>
    /// <param name="areaChange">K·m.</param>
    /// <param name="step">Above 0.</param>
    /// <param name="result">Receives one value per pair.</param>
    public static void FromProfileArea(
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> areaChange,
        TimeSpan step,
        Span<double> result
    )
    {
        Guard.Length<double>(result, areaChange.Length);
        Readings.Positive(heatCapacity, "J/m³/K");
        TensorPrimitives.Multiply(heatCapacity, areaChange, result);
        TensorPrimitives.Divide(result, Guard.Seconds(step), result);
    }

    /// <summary>Warming rates, K/s, of series of one length laid end to end.</summary>
    internal static double[] Rates(
        ReadOnlySpan<double> temperatures,
        int steps,
        TimeSpan step,
        TimeDifference difference
    )
    {
        var rates = new double[temperatures.Length];
        Array.Fill(rates, double.NaN);
        if (steps > 1)
        {
            for (var start = 0; start < rates.Length; start += steps)
            {
                ChangePerStep(temperatures.Slice(start, steps), difference, rates.AsSpan(start, steps));
            }
        }

        TensorPrimitives.Divide(rates, Guard.Seconds(step), rates);
        return rates;
    }

    private static void ChangePerStep(ReadOnlySpan<double> values, TimeDifference difference, Span<double> change)
    {
        // The backward difference also stands wherever the others lack a neighbour.
        TensorPrimitives.Subtract(values[1..], values[..^1], change[1..]);
        if (difference == TimeDifference.Centred)
        {
            change[0] = change[1];
            Readings.Map(values[2..], values[..^2], change[1..^1], (next, previous) => 0.5 * (next - previous));
        }
        else if (difference == TimeDifference.SecondOrderBackward)
        {
            var earlier = change[1..^1].ToArray();
            Readings.Map(change[2..], earlier, change[2..], (latest, previous) => 1.5 * latest - 0.5 * previous);
        }
    }
}
