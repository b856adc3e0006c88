using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc;

/// <summary>TDEC's predict-and-correct step for one soil per vector lane. It allocates nothing once made.</summary>
internal sealed class TdecColumn
{
    private readonly double[] _conductances;
    private readonly Between[] _sensorsAmongNodes;
    private readonly Between[] _layersAmongSensors;
    private readonly Vector<double>[] _misses;
    private readonly Vector<double>[] _couplings;

    /// <param name="thickness">Of each layer, m.</param>
    /// <param name="sensorDepths">Rising, strictly inside the column.</param>
    /// <param name="conductivity">The constant that the prediction uses.</param>
    public TdecColumn(ReadOnlySpan<double> thickness, ReadOnlySpan<double> sensorDepths, double conductivity)
    {
        _conductances = GradientFlux.Conductances(thickness, [conductivity]);
        Depths = new double[thickness.Length + 2];
        for (var i = 0; i < thickness.Length; i++)
        {
            Depths[i + 1] = Depths[^1] + thickness[i] / 2;
            Depths[^1] += thickness[i];
        }

        double[] known = [0, .. sensorDepths, Depths[^1]];
        Readings.Rising(known, "m", "0, sensorDepthsMetres and the column's bottom");
        _sensorsAmongNodes = Array.ConvertAll(known[1..^1], depth => Between.Of(depth, Depths));
        _layersAmongSensors = Array.ConvertAll(Depths[1..^1], depth => Between.Of(depth, known));
        _misses = new Vector<double>[known.Length];
        _couplings = new Vector<double>[thickness.Length];
        Nodes = new Vector<double>[Depths.Length];
        Inertia = new Vector<double>[thickness.Length];
        Stored = new Vector<double>[thickness.Length];
    }

    /// <summary>The surface, each layer's centre, and the bottom.</summary>
    public double[] Depths { get; }

    /// <summary>The temperature at each of those depths.</summary>
    public Vector<double>[] Nodes { get; }

    /// <summary>Set before a step: each layer's heat capacity times its thickness, over the step's length.</summary>
    public Vector<double>[] Inertia { get; }

    /// <summary>After a step: what each layer gained, W/m².</summary>
    public Vector<double>[] Stored { get; }

    public Vector<double> BottomFlux => _conductances[^1] * (Nodes[^2] - Nodes[^1]);

    /// <summary>
    /// Predicts by diffusion, adds the misses at the sensors joined by straight lines, and takes each layer's gain as
    /// inertia·(T′ − T). The miss is 0 at both boundaries, whose temperatures are given.
    /// </summary>
    /// <param name="observed">The surface, each sensor and the bottom, at the end of the step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ReadOnlySpan<double> observed)
    {
        Nodes.AsSpan(1, Stored.Length).CopyTo(Stored);
        Nodes[0] = Vector.Create(observed[0]);
        Nodes[^1] = Vector.Create(observed[^1]);
        Diffusion.SolveBackward(Nodes, Inertia, _conductances, _couplings);
        for (var i = 0; i < _sensorsAmongNodes.Length; i++)
        {
            _misses[i + 1] = Vector.Create(observed[i + 1]) - _sensorsAmongNodes[i].In(Nodes);
        }

        for (var i = 0; i < Stored.Length; i++)
        {
            Nodes[i + 1] += _layersAmongSensors[i].In(_misses);
            Stored[i] = Inertia[i] * (Nodes[i + 1] - Stored[i]);
        }
    }
}
