using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// A plate whose daily wave is upside down: it falls as net radiation rises or, without that, is lowest in the
/// afternoon.
/// </summary>
internal sealed class ReversedSign() : WindowCheck("sign")
{
    // When a sound plate peaks: after net radiation, after the top thermometer warms fastest, and by the clock.
    private const double HoursAfterRadiation = 2;
    private const double HoursAfterWarming = 4.5;
    private const double PeakHour = 14;
    private const double MinHoursOff = 9.5;

    // W/m². A smaller wave may be the weather's.
    private const double MinAmplitude = 4;
    private const double SunnyAmplitude = 150;

    private const string AgainstRadiation = "falls as net radiation rises";
    private const string AgainstClock = "is lowest in the afternoon, if the clock is local";

    public override IEnumerable<Finding> Examine(PlateGroup group)
    {
        var byWindows = base.Examine(group).ToList();
        var time = group.Period.Time;
        var isShort = group.Witnesses.Windows.Count < 10 * DayWindows.PerDay;
        return byWindows.Count == 0 && isShort ? OverWholeRecord(group, time) : byWindows;
    }

    protected override IEnumerable<Episode> EpisodesOf(SensorSeries plate, PlateGroup group)
    {
        var radiation = group.Witnesses.Radiation;
        var wave = group.WaveOf(plate);
        var scores = Scores(wave, group.Witnesses, !group.Period.Table.IsUtc);
        foreach (var run in RunsOf(scores, enough: 2.5))
        {
            var byRadiation = radiation is not null && Screening.CountPresent(run.Of(radiation.PeakHour)) > 0;
            var lags = byRadiation ? Difference(wave.PeakHour, radiation!.PeakHour) : wave.PeakHour;
            var hoursOff =
                DailyWave.MedianHour(run.Of(lags).ToArray()) - (byRadiation ? HoursAfterRadiation : PeakHour);

            // A clear stretch that is well short of 12 hours off is left to the check of the clock.
            var isClearStretch = run.Length > 2 * DayWindows.PerDay && run.Length < scores.Length / 2;
            if (!isClearStretch || Math.Abs(DailyWave.Wrapped(hoursOff)) >= MinHoursOff)
            {
                yield return new(run, byRadiation ? AgainstRadiation : AgainstClock);
            }
        }
    }

    protected override Finding Describe(string plates, int count, string evidence, Stretch steps, PlateGroup group)
    {
        var period = group.Period;
        var isStatedUpward = StatedMeaning.IsUpwardInSoil(group.Plates[0].Column.Header);
        var isTurned = period.Settings.PlateSign is { } given ? given == PlateSign.Up : isStatedUpward;
        var sign = isTurned ? "down" : "up";
        var isThroughout = steps.Length == period.Time.Count;
        var dates = isThroughout ? "throughout" : Evidence.Dates([steps], period.Time);
        var reason = $"{plates} {evidence}, so its sign looks reversed {dates}.";
        if (count < group.Plates.Length)
        {
            return new(plates, reason, $"{Outcome(count, group)} --plate names those to keep.");
        }

        if (steps.Length == period.Table.Time.Count)
        {
            return new(plates, reason, $"Its results have QC 4. If it is reversed, pass --plate-sign {sign}.");
        }

        var setting = $"plate-sign = \"{sign}\"";
        return new(
            plates,
            reason,
            $"Those steps have QC 4. If it is reversed, give them a config period with {setting}."
        )
        {
            ConfigPeriod = ConfigPeriod(period, steps, setting),
        };
    }

    private static string ConfigPeriod(SitePeriod period, Stretch steps, string setting)
    {
        var from = period.Time.StartOf(steps.From);
        var until = period.Time.StartOf(steps.To);
        var lines = new List<string> { $"[[sites.{Settings.TomlText.Quoted(period.Site)}.periods]]" };
        if (from > period.Table.Time.Start)
        {
            lines.Add(Invariant($"from = {from:s}"));
        }

        if (until < period.Table.Time.End)
        {
            lines.Add(Invariant($"until = {until:s}"));
        }

        lines.Add(setting);
        return string.Join('\n', lines);
    }

    /// <summary>
    /// Below 0 where the wave is as it should be, above where it is upside down. Any witness can clear it.
    /// </summary>
    private static double[] Scores(DailyWave plate, Witnesses witnesses, bool isClockLocal)
    {
        // The hour alone is weaker evidence, since a cold front can turn a day's wave over. On a sunny day it cannot.
        const double WeightOfClock = 0.4;
        const double WeightOfSunnyDay = 3;
        var clear = Math.Log(2 * MinAmplitude);
        var sunny = Math.Log(SunnyAmplitude);
        var least = Math.Log(MinAmplitude);
        var scores = new double[plate.PeakHour.Length];
        for (var w = 0; w < scores.Length; w++)
        {
            var peak = plate.LogAmplitude[w] >= least ? plate.PeakHour[w] : double.NaN;
            var score = Opposition(peak - (witnesses.Radiation?.PeakHour[w] ?? double.NaN) - HoursAfterRadiation);
            if (score > 0 && plate.LogAmplitude[w] >= clear && witnesses.Radiation?.LogAmplitude[w] >= sunny)
            {
                score *= WeightOfSunnyDay;
            }

            if (double.IsNaN(score) && isClockLocal)
            {
                score = Opposition(peak - PeakHour);
                score *= score > 0 ? WeightOfClock : 1;
            }

            var byWarming = Opposition(peak - (witnesses.Temperature?.PeakHour[w] ?? double.NaN) - HoursAfterWarming);
            scores[w] = byWarming < -0.5 && score > 0 ? byWarming : score;
        }

        return scores;
    }

    /// <summary>−1 within 5.5 hours of the right peak, 1 within 2.5 of the opposite, and a line between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Opposition(double hoursOff)
    {
        var hours = Math.Abs(DailyWave.Wrapped(hoursOff));
        return Math.Max(-1, Math.Min(1, (hours - 7.5) / 2));
    }

    /// <summary>For a record with too few windows, such as one day, or daily means.</summary>
    private IEnumerable<Finding> OverWholeRecord(PlateGroup group, TimeAxis time)
    {
        var plate = group.Mean();
        var radiometer = group.Sensors[Role.NetRadiation].FirstOrDefault();
        var line = radiometer is null ? default : LineFit.Of(radiometer.Values, plate.Values);
        var isByRadiation = line.Count >= time.PerDay * 0.8;
        if (!isByRadiation && time.PerDay >= 8 && !group.Period.Table.IsUtc)
        {
            var hours = Enumerable.Range(0, time.Count).Select(time.HourOf);
            line = LineFit.Of([.. hours.Select(hour => double.CosPi((hour - PeakHour) / 12))], plate.Values);
        }

        if (line.Count < Math.Max(12, time.PerDay * 0.8) || !(line.Correlation < -0.25))
        {
            yield break;
        }

        var evidence = Invariant($"{(isByRadiation ? AgainstRadiation : AgainstClock)} (r = {line.Correlation:F2})");
        var whole = new Stretch(0, time.Count);
        yield return Describe(plate.Source, group.Plates.Length, evidence, whole, group) with
        {
            Action = FindingAction.FlaggedDoubtful,
            Stretches = [whole],
        };
    }
}
