using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>How a diffusion step weighs its start and its end.</summary>
public enum DiffusionScheme
{
    /// <summary>First order in time, and never oscillates.</summary>
    BackwardEuler,

    /// <summary>Second order in time, but rings in thin layers at long steps.</summary>
    CrankNicolson,
}

/// <summary>
/// The heat equation on a stack of layers, by finite volumes that conserve energy. Layers run from the top down.
/// </summary>
public static class Diffusion
{
    /// <summary>Thicknesses, m, that grow by a constant factor with depth (Yang and Wang 2008).</summary>
    /// <param name="layers">From 1 to 100,000.</param>
    /// <param name="depthMetres">Their sum, above 0.</param>
    /// <param name="stretch">The logarithm of that factor, from 0 (even layers) to 500/layers.</param>
    public static double[] StretchedGrid(int layers, double depthMetres, double stretch)
    {
        Guard.Within(layers, 1, 100_000, "layers");
        Guard.Within(stretch, 0, 500.0 / layers, "");
        Guard.Positive(depthMetres, "m");

        var shares = Enumerable.Range(0, layers).Select(layer => Math.Exp(stretch * layer)).ToArray();
        var topThickness = depthMetres / shares.Sum();
        return Array.ConvertAll(shares, share => topThickness * share);
    }

    /// <summary>
    /// Each layer's temperature after one step, between boundaries held at given temperatures. NaN gives NaN.
    /// </summary>
    /// <param name="temperature">At the centre of each layer before the step, °C or K.</param>
    /// <param name="thicknessMetres">Of each layer, above 0.</param>
    /// <param name="heatCapacity">Of each layer, J/m³/K, above 0.</param>
    /// <param name="conductivity">W/m/K, above 0: one value, or one per layer.</param>
    /// <param name="top">The temperature of the top face throughout the step.</param>
    /// <param name="bottom">That of the bottom face.</param>
    /// <param name="step">Above 0.</param>
    /// <param name="scheme">The weighting in time.</param>
    public static double[] Step(
        ReadOnlySpan<double> temperature,
        ReadOnlySpan<double> thicknessMetres,
        ReadOnlySpan<double> heatCapacity,
        ReadOnlySpan<double> conductivity,
        double top,
        double bottom,
        TimeSpan step,
        DiffusionScheme scheme = DiffusionScheme.CrankNicolson
    )
    {
        var layers = temperature.Length;
        Guard.AtLeast(temperature.Length, 1, "layers");
        Guard.Length(thicknessMetres, layers);
        Guard.Length(heatCapacity, layers);
        Readings.Positive(heatCapacity, "J/m³/K");
        var seconds = Guard.Seconds(step);
        var conductances = GradientFlux.Conductances(thicknessMetres, conductivity);

        // Crank–Nicolson is a backward step to the middle, continued in a straight line.
        var parts = scheme == DiffusionScheme.CrankNicolson ? 2 : 1;
        var inertia = new double[layers];
        for (var i = 0; i < layers; i++)
        {
            inertia[i] = parts * heatCapacity[i] * thicknessMetres[i] / seconds;
        }

        double[] nodes = [top, .. temperature, bottom];
        BackwardEuler.Step(nodes, inertia, conductances);
        var result = new double[layers];
        for (var i = 0; i < layers; i++)
        {
            result[i] = temperature[i] + parts * (nodes[i + 1] - temperature[i]);
        }

        return result;
    }

    /// <summary>The depths of the top face, of each layer's centre and of the bottom face, m.</summary>
    internal static double[] NodeDepths(ReadOnlySpan<double> thicknessMetres)
    {
        var depths = new double[thicknessMetres.Length + 2];
        var top = 0.0;
        for (var i = 0; i < thicknessMetres.Length; i++)
        {
            depths[i + 1] = top + thicknessMetres[i] / 2;
            top += thicknessMetres[i];
        }

        depths[^1] = top;
        return depths;
    }
}
