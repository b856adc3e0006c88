using System.Numerics;
using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>One soil for <see cref="TdecRecord"/>. Its heat capacity is <see cref="HeatCapacity.YangWang"/>.</summary>
/// <param name="Porosity">m³/m³, from 0.01 to 0.99.</param>
/// <param name="WaterOffset">Added to every water content, m³/m³, from −1 to 1.</param>
public readonly record struct TdecSoil(double Porosity, double WaterOffset = 0);

/// <summary>
/// TDEC over a whole record, on a stretched grid from the surface to the deepest sensor. It keeps the caller's arrays.
/// </summary>
public sealed class TdecRecord
{
    private const int Layers = 20;
    private const double Stretch = 0.15;

    private readonly double[] _depths;
    private readonly double[][] _temperatures;
    private readonly double[] _waterDepths;
    private readonly double[][] _waters;
    private readonly double _seconds;

    /// <summary>
    /// Takes a record. A step with any missing value gives NaN, and the profile starts afresh after it.
    /// </summary>
    /// <param name="temperatures">
    /// Series in one unit, °C or K, by rising depth: first the surface, at 0 m, then at least one sensor.
    /// </param>
    /// <param name="waterContents">At least one series, m³/m³ from 0 to 1, by rising depth.</param>
    /// <param name="step">Time between samples, above 0.</param>
    public TdecRecord(
        IReadOnlyList<(double DepthMetres, double[] Values)> temperatures,
        IReadOnlyList<(double DepthMetres, double[] Values)> waterContents,
        TimeSpan step
    )
    {
        Guard.AtLeast(temperatures.Count, 2, "series");
        Guard.AtLeast(waterContents.Count, 1, "series");
        _depths = [.. temperatures.Select(sensor => sensor.DepthMetres)];
        _temperatures = [.. temperatures.Select(sensor => sensor.Values)];
        _waterDepths = [.. waterContents.Select(sensor => sensor.DepthMetres)];
        _waters = [.. waterContents.Select(sensor => sensor.Values)];

        Guard.Within(_depths[0], 0, 0, "m", "The first temperature's depth");
        Readings.Rising(_depths, "m", nameof(temperatures));
        Readings.Rising(_waterDepths, "m", nameof(waterContents));
        foreach (var series in _temperatures.Concat(_waters))
        {
            Guard.Length<double>(series, Length);
        }

        foreach (var water in _waters)
        {
            Readings.Within(water, 0, 1, "m³/m³", nameof(waterContents));
        }

        _seconds = Guard.Seconds(step);
    }

    private int Length => _temperatures[0].Length;

    /// <summary>The flux at each step, W/m², positive downward, centred on its own interval.</summary>
    /// <param name="soil">The soil.</param>
    /// <param name="targetDepthMetres">From 0 to the deepest temperature sensor's.</param>
    /// <param name="cancellation">Stops the run.</param>
    public double[] Run(TdecSoil soil, double targetDepthMetres = 0, CancellationToken cancellation = default) =>
        RunEach([soil], targetDepthMetres, cancellation)[0];

    /// <summary>
    /// <see cref="Run"/> for several soils, one per vector lane, so that a few cost no more than one.
    /// </summary>
    /// <param name="soils">The soils.</param>
    /// <param name="targetDepthMetres">From 0 to the deepest temperature sensor's.</param>
    /// <param name="cancellation">Stops the run.</param>
    public double[][] RunEach(
        IReadOnlyList<TdecSoil> soils,
        double targetDepthMetres = 0,
        CancellationToken cancellation = default
    )
    {
        Guard.Within(targetDepthMetres, 0, _depths[^1], "m");
        var results = new List<double[]>();
        foreach (var lanes in soils.Chunk(Vector<double>.Count))
        {
            results.AddRange(RunLanes(lanes, targetDepthMetres, cancellation));
        }

        return [.. results];
    }

    private static Vector<double> Lanes(TdecSoil[] soils, Func<TdecSoil, double> value) =>
        new([.. Enumerable.Range(0, Vector<double>.Count).Select(lane => value(soils[lane % soils.Length]))]);

    // The flux between two interval means belongs to the boundary between them, so an interval takes the mean of its
    // two.
    private static void Centre(double[] flux)
    {
        for (var n = 0; n < flux.Length; n++)
        {
            var next = n + 1 < flux.Length ? flux[n + 1] : double.NaN;
            if (double.IsNaN(flux[n]))
            {
                flux[n] = next;
            }
            else if (!double.IsNaN(next))
            {
                flux[n] = (flux[n] + next) / 2;
            }
        }
    }

    // G[n] = the flux through the bottom + Σ shareBelow[i]·inertia[i]·(T′[i] − T[i]), where shareBelow is how much of
    // each layer lies below the target, and inertia = (dry + 4.2e6·θ[i])·thickness[i]/Δt.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] RunLanes(TdecSoil[] soils, double target, CancellationToken cancellation)
    {
        var thickness = Diffusion.StretchedGrid(Layers, _depths[^1], Stretch);
        var column = new TdecColumn(thickness, _depths.AsSpan(1..^1), 1);
        var waterAt = Array.ConvertAll(column.Depths[1..^1], depth => Between.Of(depth, _waterDepths));
        var shareBelow = thickness
            .Select((dz, i) => Math.Clamp((column.Depths[i + 1] + dz / 2 - target) / dz, 0, 1))
            .ToArray();
        var dry = Lanes(soils, soil =>
            (1 - WaterRetention.RequirePorosity(soil.Porosity)) * HeatCapacity.YangWangSolids
        );
        var offset = Lanes(soils, soil => Guard.Within(soil.WaterOffset, -1, 1, "m³/m³"));
        var results = Array.ConvertAll(soils, _ => new double[Length]);
        var observed = new double[_depths.Length];
        var water = new double[_waterDepths.Length];
        var running = false;
        for (var n = 0; n < Length; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            var whole = Read(_temperatures, n, observed) && Read(_waters, n, water);
            var flux = Vector.Create(double.NaN);
            if (whole && running)
            {
                for (var i = 0; i < Layers; i++)
                {
                    var content = Vector.ClampNative(
                        Vector.Create(waterAt[i].In(water)) + offset,
                        Vector<double>.Zero,
                        Vector<double>.One
                    );
                    column.Inertia[i] = (dry + HeatCapacity.RoundedWater * content) * (thickness[i] / _seconds);
                }

                column.Step(observed);
                flux = column.BottomFlux;
                for (var i = 0; i < Layers; i++)
                {
                    flux += shareBelow[i] * column.Stored[i];
                }
            }
            else if (whole)
            {
                for (var i = 0; i < column.Nodes.Length; i++)
                {
                    column.Nodes[i] = Vector.Create(Between.Of(column.Depths[i], _depths).In(observed));
                }
            }

            running = whole;
            for (var lane = 0; lane < results.Length; lane++)
            {
                results[lane][n] = flux[lane];
            }
        }

        Array.ForEach(results, Centre);
        return results;
    }

    private static bool Read(double[][] series, int step, double[] into)
    {
        var sum = 0.0;
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = series[i][step];
            sum += into[i];
        }

        return double.IsFinite(sum);
    }
}
