namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>The daily wave A·cos(2π(hour − peak)/24) of a series in each window; NaN where it is not known.</summary>
/// <param name="Windows">The windows.</param>
/// <param name="LogAmplitude">ln A, with A in the series' unit.</param>
/// <param name="PeakHour">The hour of the peak, from −12 to 12 about midnight.</param>
internal sealed record DailyWave(DayWindows Windows, double[] LogAmplitude, double[] PeakHour)
{
    // A window with a longer gap is unknown.
    private const double MaxGapHours = 2;

    /// <summary>Of a flux.</summary>
    public static DailyWave Of(double[] values, DayWindows windows) => Of(values, windows, ofRate: false);

    /// <summary>
    /// Of a temperature's rate of change, which a warming trend does not disturb. The amplitude is the temperature's.
    /// </summary>
    public static DailyWave OfRate(double[] values, DayWindows windows) => Of(values, windows, ofRate: true);

    /// <summary>From −12 to 12 hours.</summary>
    public static double Wrapped(double hours) => hours - 24 * Math.Round(hours / 24);

    /// <summary>The middle of the hour of the day in which most of some hours lie.</summary>
    public static double CommonestHour(double[] hours)
    {
        var counts = new int[24];
        var commonest = 0;
        foreach (var hour in hours)
        {
            if (!double.IsNaN(hour))
            {
                var slot = (int)(hour + 48) % 24;
                counts[slot]++;
                commonest = counts[slot] > counts[commonest] ? slot : commonest;
            }
        }

        return commonest + 0.5;
    }

    /// <summary>The median of hours of the day, which wrap around.</summary>
    public static double MedianHour(double[] hours)
    {
        var commonest = CommonestHour(hours);
        return commonest + Evidence.Median(Array.ConvertAll(hours, hour => Wrapped(hour - commonest)));
    }

    /// <summary>Unknown in the windows that hold a marked step.</summary>
    public DailyWave Without(bool[]? marks)
    {
        var marked = Stretch.Where(marks);
        if (marked.Count == 0)
        {
            return this;
        }

        var copy = new DailyWave(Windows, [.. LogAmplitude], [.. PeakHour]);
        foreach (var windows in marked.Select(Windows.Touching))
        {
            windows.Of(copy.LogAmplitude).Fill(double.NaN);
            windows.Of(copy.PeakHour).Fill(double.NaN);
        }

        return copy;
    }

    /// <summary>Makes it unknown where it is too small to be told from the weather.</summary>
    public void ForgetBelow(double amplitude)
    {
        var least = Math.Log(amplitude);
        for (var w = 0; w < LogAmplitude.Length; w++)
        {
            if (LogAmplitude[w] < least)
            {
                LogAmplitude[w] = double.NaN;
                PeakHour[w] = double.NaN;
            }
        }
    }

    /// <summary>Over a day of N steps, A·cos(peak) = (2/N)·Σ x·cos(ωt) and A·sin(peak) = (2/N)·Σ x·sin(ωt).</summary>
    private static DailyWave Of(double[] values, DayWindows windows, bool ofRate)
    {
        var wave = new DailyWave(windows, new double[windows.Count], new double[windows.Count]);
        if (windows.Count == 0)
        {
            return wave;
        }

        var day = windows.Time.PerDay;
        var scale = ofRate ? 2 / Math.Tau : 2.0 / day;
        var (cosines, sines) = QuarterSums(values, windows, ofRate);
        for (var w = 0; w < windows.Count; w++)
        {
            var cosine = (float)(scale * (cosines[w] + cosines[w + 1] + cosines[w + 2] + cosines[w + 3]));
            var sine = (float)(scale * (sines[w] + sines[w + 1] + sines[w + 2] + sines[w + 3]));
            wave.LogAmplitude[w] = 0.5 * MathF.Log(cosine * cosine + sine * sine + 1e-12f);
            wave.PeakHour[w] = MathF.Atan2(sine, cosine) * (24 / Math.Tau);
        }

        return wave;
    }

    /// <summary>
    /// Σ x·cos(ωt) and Σ x·sin(ωt) over each quarter day. The last reading stands in for a short gap.
    /// </summary>
    private static (double[] Cosines, double[] Sines) QuarterSums(double[] values, DayWindows windows, bool ofRate)
    {
        var time = windows.Time;
        var cosineAt = new double[time.PerDay];
        var sineAt = new double[time.PerDay];
        for (var slot = 0; slot < time.PerDay; slot++)
        {
            (sineAt[slot], cosineAt[slot]) = double.SinCosPi(time.HourOf(slot) / 12);
        }

        var cosines = new double[windows.Count + DayWindows.PerDay - 1];
        var sines = new double[cosines.Length];
        var longestGap = time.StepsIn(MaxGapHours);
        var lastKnown = Array.FindIndex(values, 0, longestGap + 1, double.IsFinite);
        var reading = lastKnown < 0 ? double.NaN : values[lastKnown];
        for (var quarter = 0; quarter < cosines.Length; quarter++)
        {
            var from = windows.StartOf(quarter);
            var to = windows.StartOf(quarter + 1);
            var midnight = from - from % time.PerDay;
            var cosine = 0.0;
            var sine = 0.0;
            for (var n = from; n < to; n++)
            {
                var before = reading;
                if (!double.IsNaN(values[n]))
                {
                    reading = values[n];
                    lastKnown = n;
                }
                else if (n - lastKnown > longestGap)
                {
                    reading = double.NaN;
                }

                var x = ofRate ? reading - before : reading;
                cosine += x * cosineAt[n - midnight];
                sine += x * sineAt[n - midnight];
            }

            cosines[quarter] = cosine;
            sines[quarter] = sine;
        }

        return (cosines, sines);
    }
}
