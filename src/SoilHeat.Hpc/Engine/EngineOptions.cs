using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>How and where a plan runs.</summary>
public sealed record EngineOptions
{
    /// <summary>The SIMD backend on all cores, at a tolerance of 1e-10.</summary>
    public static EngineOptions Default { get; } = new();

    /// <summary>Where the kernels run.</summary>
    public Backend Backend { get; init; } = Backend.Simd;

    /// <summary>
    /// Largest difference from the exact sums, as a share of the signal's scale; from 1e-11 to 1e-3.
    /// The scale is the largest magnitude of the input or the result, in the result's unit.
    /// </summary>
    public double Tolerance
    {
        get;
        init => field = Guard.Within(value, FilterPlan.MinTolerance, FilterPlan.MaxTolerance, "", nameof(Tolerance));
    } = 1e-10;

    /// <summary>
    /// The longest series that a plan accepts, in samples; at least 1. The default holds 31 years of minutes.
    /// A plan for shorter records runs a little faster. The one-line calls set this themselves.
    /// </summary>
    public int MaxSamples
    {
        get;
        init => field = (int)Guard.AtLeast(value, 1, "samples", nameof(MaxSamples));
    } = 1 << 24;
}
