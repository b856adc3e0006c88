namespace SoilHeat.Hpc.Archives;

/// <summary>Back-to-back intervals of equal length, on the station's own clock.</summary>
/// <param name="Start">Start of the first interval. It has no time zone.</param>
/// <param name="Step">Length of one interval.</param>
/// <param name="Count">Number of intervals.</param>
public readonly record struct TimeAxis(DateTime Start, TimeSpan Step, int Count)
{
    /// <summary>End of the last interval.</summary>
    public DateTime End => StartOf(Count);

    /// <summary>Steps in a day, rounded, and at least 1.</summary>
    internal int PerDay => Math.Max(1, (int)Math.Round(TimeSpan.FromDays(1) / Step));

    /// <summary>Start of an interval, which is also the end of the one before it.</summary>
    /// <param name="index">Position of the interval, from 0.</param>
    public DateTime StartOf(int index) => Start.AddTicks(Step.Ticks * index);

    /// <summary>The first interval that starts at or after a time, from 0 to <see cref="Count"/>.</summary>
    internal int IndexFrom(DateTime time) => (int)Math.Clamp(Math.Ceiling((time - Start) / Step), 0, Count);

    /// <summary>The time of day at the middle of an interval, in hours.</summary>
    internal double HourOf(int index)
    {
        var middle = Start.Ticks + Step.Ticks * index + Step.Ticks / 2;
        return (double)(middle % TimeSpan.TicksPerDay) / TimeSpan.TicksPerHour;
    }
}
