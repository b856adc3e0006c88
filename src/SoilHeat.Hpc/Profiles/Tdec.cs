using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// The pieces of TDEC (Yang and Wang 2008), which predicts a temperature profile by diffusion, corrects it to the
/// sensors, and takes the flux from the heat that it gains. <see cref="TdecRecord"/> runs whole records. NaN gives NaN.
/// </summary>
public static class Tdec
{
    /// <summary>
    /// A modelled profile plus its misses at the sensors, interpolated in depth. Beyond the sensors the nearest miss
    /// holds.
    /// </summary>
    /// <param name="model">Temperatures at the nodes, °C or K.</param>
    /// <param name="modelDepthsMetres">Rising.</param>
    /// <param name="observed">At least one temperature.</param>
    /// <param name="observedDepthsMetres">Rising.</param>
    public static double[] CorrectProfile(
        ReadOnlySpan<double> model,
        ReadOnlySpan<double> modelDepthsMetres,
        ReadOnlySpan<double> observed,
        ReadOnlySpan<double> observedDepthsMetres
    )
    {
        Guard.AtLeast(model.Length, 1, "nodes");
        Guard.Length(modelDepthsMetres, model.Length);
        Guard.AtLeast(observed.Length, 1, "sensors");
        Guard.Length(observedDepthsMetres, observed.Length);
        Readings.Rising(modelDepthsMetres, "m");
        Readings.Rising(observedDepthsMetres, "m");

        var misses = observed.ToArray();
        for (var i = 0; i < misses.Length; i++)
        {
            misses[i] -= Between.Of(observedDepthsMetres[i], modelDepthsMetres).In(model);
        }

        var corrected = model.ToArray();
        for (var i = 0; i < corrected.Length; i++)
        {
            corrected[i] += Between.Of(modelDepthsMetres[i], observedDepthsMetres).In(misses);
        }

        return corrected;
    }

    /// <summary>
    /// One step: a backward Euler prediction, a correction that is 0 at both boundaries, and the storage added up from
    /// below.
    /// </summary>
    /// <param name="temperature">At the centre of each layer before the step, °C or K.</param>
    /// <param name="thicknessMetres">Of each layer, above 0.</param>
    /// <param name="heatCapacity">Of each layer, J/m³/K, above 0.</param>
    /// <param name="observed">At the end of the step: the surface, each sensor, and the column's bottom.</param>
    /// <param name="sensorDepthsMetres">Rising, strictly between the surface and the bottom.</param>
    /// <param name="step">Above 0.</param>
    /// <param name="conductivity">
    /// The prediction's constant, W/m/K, above 0. The result depends on it only weakly.
    /// </param>
    /// <returns>
    /// Each layer's new temperature, and the mean flux through its top, W/m², which includes conduction through the
    /// bottom.
    /// </returns>
    public static (double[] Temperature, double[] Flux) Step(
        ReadOnlySpan<double> temperature,
        ReadOnlySpan<double> thicknessMetres,
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> observed,
        ReadOnlySpan<double> sensorDepthsMetres,
        TimeSpan step,
        double conductivity = 1
    )
    {
        Guard.AtLeast(temperature.Length, 1, "layers");
        Guard.Length(thicknessMetres, temperature.Length);
        Guard.Length(heatCapacity, temperature.Length);
        Guard.Length(observed, sensorDepthsMetres.Length + 2);
        var conductances = GradientFlux.Conductances(thicknessMetres, [conductivity]);
        var nodeDepths = Diffusion.NodeDepths(thicknessMetres);
        double[] observedDepths = [0, .. sensorDepthsMetres, nodeDepths[^1]];
        Readings.Rising(observedDepths, "m", "0, sensorDepthsMetres and the column's bottom");

        var top = observed[0];
        var bottom = observed[^1];
        var predicted = Diffusion.Step(
            temperature,
            thicknessMetres,
            heatCapacity,
            [conductivity],
            top,
            bottom,
            step,
            DiffusionScheme.BackwardEuler
        );
        var after = CorrectProfile([top, .. predicted, bottom], nodeDepths, observed, observedDepths)[1..^1];
        var bottomFlux = conductances[^1] * (after[^1] - bottom);
        var flux = HeatStorage.FluxProfile(temperature, after, heatCapacity, thicknessMetres, step, bottomFlux);
        return (after, flux);
    }
}
