namespace SoilHeat.Hpc.Archives.Checks.Pairs;

/// <summary>
/// Windows of a day and a half, which start half a day apart. The middle half day of each counts twice, so that a
/// steady warming leaves no trace in the daily wave. Border n lies between the middles of windows n − 1 and n.
/// </summary>
internal sealed class DayWindows
{
    public const int PerDay = 2;
    public const int PerWeek = Evidence.DaysPerWeek * PerDay;

    private readonly int _day;

    public DayWindows(TimeAxis time)
    {
        Time = time;
        _day = time.PerDay;
        var fitsDay = time.ShowsDailyWave() && time.Step * _day == TimeSpan.FromDays(1);
        Count = fitsDay ? Math.Max(0, (int)((long)time.Count * PerDay / _day) - 2) : 0;
        Ones = new double[_day];
        Cosines = new double[_day];
        Sines = new double[_day];
        for (var slot = 0; slot < _day; slot++)
        {
            Ones[slot] = 1;
            (Sines[slot], Cosines[slot]) = Math.SinCos(time.HourOf(slot) * Math.Tau / 24);
        }
    }

    public TimeAxis Time { get; }

    /// <summary>0 if the steps cannot show a daily wave.</summary>
    public int Count { get; }

    /// <summary>1, cos ωt and sin ωt at the steps of the first day.</summary>
    public double[] Ones { get; }

    public double[] Cosines { get; }

    public double[] Sines { get; }

    /// <summary>The first step of a window, and of the half day with the same number.</summary>
    public int StartOf(int window) => (int)((long)window * _day / PerDay);

    public int StepOf(int border) => StartOf(border + 1);

    /// <summary>The windows that hold any of some steps.</summary>
    public Stretch Touching(Stretch steps)
    {
        var first = (int)((long)steps.From * PerDay / _day) - 2;
        var last = (int)((long)(steps.To - 1) * PerDay / _day);
        return new Stretch(first, last + 1).Within(Count);
    }
}
