using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>One soil for <see cref="TdecRecord"/>. Its heat capacity is <see cref="HeatCapacity.YangWang"/>.</summary>
/// <param name="Porosity">m³/m³, from 0.01 to 0.99.</param>
/// <param name="WaterOffset">Added to every water content, m³/m³, from −1 to 1.</param>
public readonly record struct TdecSoil(double Porosity, double WaterOffset = 0);

/// <summary>
/// TDEC over a whole record, on a stretched grid from the surface to the deepest sensor. It keeps the caller's arrays.
/// </summary>
/// <remarks>
/// At steps shorter than half an hour, buried sensors are first averaged over up to 67 minutes, the deeper the longer.
/// Otherwise their noise would count as stored heat.
/// </remarks>
public sealed class TdecRecord
{
    private const int Layers = 20;
    private const double Stretch = 0.15;
    private const double Conductivity = 1;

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

    /// <summary>Steps on each side that a result reads.</summary>
    internal int Reach => 1 + SensorSmoothing.Reach(_depths[^1], _seconds);

    /// <summary>The error that a device may allow itself, as a share of the largest flux.</summary>
    internal double Tolerance { get; init; } = FilterPlan.MinTolerance;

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
    ) => RunEach(soils, targetDepthMetres, Backend.SimdOn(1), cancellation);

    internal double[][] RunEach(
        IReadOnlyList<TdecSoil> soils,
        double targetDepthMetres,
        Backend backend,
        CancellationToken cancellation
    )
    {
        var plan = Plan(targetDepthMetres);
        var sets = Sets(soils);
        var fluxes = Array.ConvertAll(sets, _ => new double[Length]);
        backend.RunColumns(plan, sets, fluxes, cancellation);
        return fluxes;
    }

    /// <summary>Each soil's sums against a target, without keeping its flux.</summary>
    internal ScoreSums[] Score(
        IReadOnlyList<TdecSoil> soils,
        double targetDepthMetres,
        ScoreTarget target,
        int delay,
        Backend backend,
        Action<int>? progress,
        CancellationToken cancellation
    )
    {
        var sums = new ScoreSums[soils.Count];
        backend.ScoreColumns(Plan(targetDepthMetres), Sets(soils), target, delay, sums, progress, cancellation);
        return sums;
    }

    /// <summary>Adds each soil's flux to a pass of a histogram, without keeping it.</summary>
    internal void Tally(
        IReadOnlyList<TdecSoil> soils,
        double targetDepthMetres,
        StepHistogram histogram,
        IDevice device,
        Action<int>? progress,
        CancellationToken cancellation
    ) => device.Tally(Plan(targetDepthMetres), Sets(soils), histogram, progress, cancellation);

    private static ColumnSet[] Sets(IReadOnlyList<TdecSoil> soils)
    {
        var sets = new List<ColumnSet>();
        foreach (var soil in soils)
        {
            WaterRetention.RequirePorosity(soil.Porosity);
            Guard.Within(soil.WaterOffset, -1, 1, "m³/m³");
            var dry = (1 - soil.Porosity) * HeatCapacity.YangWangSolids;
            sets.Add(new(dry, HeatCapacity.RoundedWater, soil.WaterOffset));
        }

        return [.. sets];
    }

    private ColumnPlan Plan(double targetDepthMetres)
    {
        Guard.Within(targetDepthMetres, 0, _depths[^1], "m");
        var thickness = Diffusion.StretchedGrid(Layers, _depths[^1], Stretch);
        var conductances = GradientFlux.Conductances(thickness, [Conductivity]);
        var nodes = Diffusion.NodeDepths(thickness);
        var layers = new ColumnLayer[Layers];
        for (var i = 0; i < Layers; i++)
        {
            var centre = nodes[i + 1];
            var shareBelowTarget = Math.Clamp((centre + thickness[i] / 2 - targetDepthMetres) / thickness[i], 0, 1);
            layers[i] = new(
                Above: conductances[i],
                Below: conductances[i + 1],
                InertiaPerCapacity: thickness[i] / _seconds,
                Counted: shareBelowTarget,
                AmongObserved: Between.Of(centre, _depths),
                AmongDrivers: Between.Of(centre, _waterDepths)
            );
        }

        var observed = new double[_depths.Length][];
        for (var i = 0; i < observed.Length; i++)
        {
            observed[i] = SensorSmoothing.Apply(_temperatures[i], SensorSmoothing.Reach(_depths[i], _seconds));
        }

        var sensorsAmongNodes = Array.ConvertAll(_depths[1..^1], depth => Between.Of(depth, nodes));
        return new(layers, sensorsAmongNodes, observed, _waters) { Tolerance = Tolerance };
    }
}
