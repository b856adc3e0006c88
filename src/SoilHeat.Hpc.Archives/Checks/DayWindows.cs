namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Windows of one day each, which start a quarter of a day apart.</summary>
internal sealed class DayWindows(TimeAxis time)
{
    public const int PerDay = 4;

    public TimeAxis Time => time;

    /// <summary>0 if the steps cannot show a daily wave.</summary>
    public int Count { get; } =
        time.PerDay >= 8 && time.Step * time.PerDay == TimeSpan.FromDays(1)
            ? Math.Max(0, (int)((long)time.Count * PerDay / time.PerDay) - PerDay + 1)
            : 0;

    /// <summary>The first step of a window, and of the quarter day with the same number.</summary>
    public int StartOf(int window) => (int)((long)window * time.PerDay / PerDay);

    /// <summary>The step halfway between the middles of a window and of the one before it.</summary>
    public int BorderBefore(int window) => (StartOf(window + PerDay / 2 - 1) + StartOf(window + PerDay / 2)) / 2;

    /// <summary>The windows that hold any of some steps.</summary>
    public Stretch Touching(Stretch steps)
    {
        var first = (int)((long)steps.From * PerDay / time.PerDay) - PerDay + 1;
        var last = (int)((long)(steps.To - 1) * PerDay / time.PerDay);
        return new Stretch(first, last + 1).Within(Count);
    }
}
