namespace SoilHeat.Hpc;

/// <summary>What the values of a series stand for.</summary>
public enum Sampling
{
    /// <summary>
    /// Means over each step, as loggers store them. Exact when the surface flux is constant within a step.
    /// </summary>
    IntervalMeans,

    /// <summary>Values at instants, the first at time 0. Exact when the surface flux is linear between them.</summary>
    PointSamples,
}
