using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives;

/// <summary>What a sweep scores its sets on.</summary>
public enum Against
{
    /// <summary>Nothing: it gives the flux's own mean, daily amplitude and hour of peak.</summary>
    Nothing,

    /// <summary>The reference column that the station was read with.</summary>
    Reference,

    /// <summary>
    /// The energy balance: misses are from net radiation − H − LE, and the slope is that of H + LE on
    /// net radiation − G0.
    /// </summary>
    Closure,
}

/// <summary>How a sweep runs. Neither threads nor progress change a result.</summary>
public sealed record SweepOptions
{
    /// <summary>What the sets are scored on.</summary>
    public Against Against { get; init; }

    /// <summary>Backend and tolerance.</summary>
    public EngineOptions Engine { get; init; } = EngineOptions.Default;

    /// <summary>Worker threads, at least 1; all cores by default.</summary>
    public int Threads
    {
        get;
        init => field = (int)Guard.AtLeast(value, 1, "threads", nameof(Threads));
    } = Environment.ProcessorCount;

    /// <summary>Told the share of the work that is done, from 0 to 1, from any thread but one at a time.</summary>
    public Action<double>? Progress { get; init; }
}

/// <summary>What <see cref="Station.Sweep"/> found.</summary>
/// <param name="Columns">
/// One value per set, in the order and under the names that <c>soilheat sweep</c> writes. NaN where a set has no score.
/// </param>
/// <param name="Best">The set with the lowest RMSE; null when scoring against nothing.</param>
/// <param name="Indices">Sobol indices; empty for a grid.</param>
/// <param name="Band">Quantiles of the flux over the draws; null for a grid.</param>
/// <param name="Notes">What limits the answer, such as a best set on the edge of its range.</param>
public sealed record SweepResult(
    IReadOnlyDictionary<string, double[]> Columns,
    int? Best,
    IReadOnlyList<SensitivityIndex> Indices,
    FluxBand? Band,
    IReadOnlyList<Note> Notes
);

/// <summary>The shares of a score's variance that are due to one setting.</summary>
/// <param name="Score">The score's column.</param>
/// <param name="Setting">The setting's name.</param>
/// <param name="First">The share due to the setting alone.</param>
/// <param name="Total">The share that includes its interactions with the others.</param>
public sealed record SensitivityIndex(string Score, string Setting, Estimate First, Estimate Total);

/// <summary>A value and its 95% bootstrap interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct Estimate(double Value, double Low, double High);

/// <summary>
/// Quantiles of the flux at each step, W/m², NaN where missing. Each is within 1/64 of that step's spread.
/// </summary>
/// <param name="P05">5%.</param>
/// <param name="P50">The median.</param>
/// <param name="P95">95%.</param>
/// <param name="Quality">The highest flag of any draw.</param>
public sealed record FluxBand(double[] P05, double[] P50, double[] P95, Quality[] Quality);
