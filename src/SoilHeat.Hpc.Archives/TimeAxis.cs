namespace SoilHeat.Hpc.Archives;

/// <summary>Back-to-back intervals of equal length, on the station's own clock.</summary>
/// <param name="Start">Start of the first interval. It has no time zone.</param>
/// <param name="Step">Length of one interval.</param>
/// <param name="Count">Number of intervals.</param>
public readonly record struct TimeAxis(DateTime Start, TimeSpan Step, int Count)
{
    /// <summary>End of the last interval.</summary>
    public DateTime End => StartOf(Count);

    /// <summary>Start of an interval, which is also the end of the one before it.</summary>
    /// <param name="index">Position of the interval, from 0.</param>
    public DateTime StartOf(int index) => Start.AddTicks(Step.Ticks * index);
}
