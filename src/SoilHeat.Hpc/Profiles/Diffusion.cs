using System.Numerics;
using System.Runtime.CompilerServices;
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
        Guard.Within(stretch, 0, 500 / Guard.Within(layers, 1, 100_000, "layers"), "");
        var shares = Enumerable.Range(0, layers).Select(i => Math.Exp(stretch * i)).ToArray();
        var first = Guard.Positive(depthMetres, "m") / shares.Sum();
        return Array.ConvertAll(shares, share => first * share);
    }

    /// <summary>Each layer's temperature after one step, between boundaries held at given temperatures. NaN gives NaN.</summary>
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
        var layers = (int)Guard.AtLeast(temperature.Length, 1, "layers");
        Guard.Length(thicknessMetres, layers);
        Guard.Length(heatCapacity, layers);
        Readings.Positive(heatCapacity, "J/m³/K");

        // Crank–Nicolson is a backward step to the middle, continued in a straight line.
        var reach = scheme == DiffusionScheme.CrankNicolson ? 2 : 1;
        var (nodes, inertia) = (new Vector<double>[layers + 2], new Vector<double>[layers]);
        (nodes[0], nodes[^1]) = (new(top), new(bottom));
        for (var i = 0; i < layers; i++)
        {
            (nodes[i + 1], inertia[i]) = (
                new(temperature[i]),
                new(reach * heatCapacity[i] * thicknessMetres[i] / Guard.Seconds(step))
            );
        }

        SolveBackward(nodes, inertia, Conductances(thicknessMetres, conductivity), new Vector<double>[layers]);
        var result = temperature.ToArray();
        for (var i = 0; i < layers; i++)
        {
            result[i] += reach * (nodes[i + 1][0] - result[i]);
        }

        return result;
    }

    /// <summary>W/m²/K through each face, the two boundaries included.</summary>
    internal static double[] Conductances(ReadOnlySpan<double> thicknessMetres, ReadOnlySpan<double> conductivity)
    {
        Guard.Length(conductivity, conductivity.Length == 1 ? 1 : thicknessMetres.Length);
        Readings.Positive(conductivity, "W/m/K");
        Readings.Positive(thicknessMetres, "m");
        var (faces, above) = (new double[thicknessMetres.Length + 1], 0.0);
        for (var i = 0; i < faces.Length; i++)
        {
            var below =
                i < thicknessMetres.Length ? thicknessMetres[i] / (2 * conductivity[i % conductivity.Length]) : 0;
            (faces[i], above) = (1 / (above + below), below);
        }

        return faces;
    }

    /// <summary>One backward Euler step in place, for one soil per lane. The first and last nodes are the boundaries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void SolveBackward(
        Vector<double>[] nodes,
        Vector<double>[] inertia,
        double[] conductances,
        Vector<double>[] scratch
    )
    {
        var coupling = Vector<double>.Zero;
        for (var i = 0; i < inertia.Length; i++)
        {
            var pivot =
                Vector<double>.One
                / (inertia[i] + Vector.Create(conductances[i] + conductances[i + 1]) - conductances[i] * coupling);
            nodes[i + 1] = pivot * (inertia[i] * nodes[i + 1] + conductances[i] * nodes[i]);
            scratch[i] = coupling = conductances[i + 1] * pivot;
        }

        for (var i = inertia.Length; i > 0; i--)
        {
            nodes[i] += scratch[i - 1] * nodes[i + 1];
        }
    }
}
