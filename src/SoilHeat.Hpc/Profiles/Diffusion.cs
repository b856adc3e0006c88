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
        var nodes = new Vector<double>[layers + 2];
        var inertia = new Vector<double>[layers];
        nodes[0] = Vector.Create(top);
        nodes[^1] = Vector.Create(bottom);
        for (var i = 0; i < layers; i++)
        {
            nodes[i + 1] = Vector.Create(temperature[i]);
            inertia[i] = Vector.Create(parts * heatCapacity[i] * thicknessMetres[i] / seconds);
        }

        SolveBackward(nodes, inertia, conductances, new Vector<double>[layers]);
        var result = new double[layers];
        for (var i = 0; i < layers; i++)
        {
            result[i] = temperature[i] + parts * (nodes[i + 1][0] - temperature[i]);
        }

        return result;
    }

    /// <summary>
    /// One backward Euler step in place, for one soil per lane. Each layer gains what flows in through its two faces:
    /// m[i]·(T′[i] − T[i]) = g[i]·(T′[i−1] − T′[i]) − g[i+1]·(T′[i] − T′[i+1]). Thomas's algorithm solves it.
    /// </summary>
    /// <param name="nodes">T: the top boundary, each layer, and the bottom boundary.</param>
    /// <param name="inertia">m: each layer's heat capacity times its thickness, over the step's length.</param>
    /// <param name="conductances">g: of each face, W/m²/K.</param>
    /// <param name="couplings">Room for how much of the node below passes to each layer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void SolveBackward(
        Vector<double>[] nodes,
        Vector<double>[] inertia,
        double[] conductances,
        Vector<double>[] couplings
    )
    {
        var coupling = Vector<double>.Zero;
        for (var i = 0; i < inertia.Length; i++)
        {
            var above = conductances[i];
            var below = conductances[i + 1];
            var pivot = Vector<double>.One / (inertia[i] + Vector.Create(above + below) - above * coupling);
            nodes[i + 1] = pivot * (inertia[i] * nodes[i + 1] + above * nodes[i]);
            coupling = below * pivot;
            couplings[i] = coupling;
        }

        for (var i = inertia.Length; i > 0; i--)
        {
            nodes[i] += couplings[i - 1] * nodes[i + 1];
        }
    }
}
