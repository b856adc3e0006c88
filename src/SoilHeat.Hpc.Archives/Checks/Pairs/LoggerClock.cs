using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks.Pairs;

/// <summary>
/// A logger whose clock steps. All its sensors then step together, so only the sun can show it. Clouds move the peak of
/// net radiation, but hardly the middle of the hours of daylight.
/// </summary>
internal sealed class LoggerClock() : Check<PeriodSensors>(PlateTiming.Clock)
{
    // W/m². Net radiation passes the first soon after sunrise. Days of 4 to 20 hours then have a wave of the second.
    private const double Daylight = 30;
    private const double FaintestDaylight = 9;

    // Hours. On standard time, noon lies this near to 12:00 in nearly all of a time zone.
    private const double UsualNoonHours = 1.5;

    // Of the radiometer's shift. The weather can show half of it against the plate, but seldom this much.
    private const double ApartShare = 0.75;

    // Windows. Standard time lasts four months or more wherever there is summer time.
    private const int WinterWindows = 17 * DayWindows.PerWeek;

    public override IEnumerable<Finding> Examine(PeriodSensors sensors)
    {
        if (sensors.Radiometer is not { } radiometer)
        {
            return [];
        }

        // A plate is smooth, so its jumps date the steps best.
        var waves = sensors.Waves;
        var dated = sensors[Role.Plate].FirstOrDefault() ?? radiometer;
        var daylight = new DailyWave(radiometer.Name, waves.Windows).Read(
            radiometer.Values,
            FaintestDaylight,
            Daylight
        );
        var noon = new PairTrack(daylight, waves.Sun, Aspect.Noon);
        var changes = StepSearch.Of(dated, waves.Windows, new Panel(Aspect.Noon, noon));

        // If the plate does not move with it, the radiometer has a logger of its own.
        changes.RemoveAll(change =>
            change.SeenBy(new(daylight, waves.Of(dated), Aspect.Noon)) / change.Size > ApartShare
        );

        // Months that are an hour early lie between two summers. They show the standard time, and undo nothing.
        var winter = changes.Find(IsWinter);
        changes =
        [
            .. changes.SelectMany(change =>
                IsWinter(change) ? change.Steps.Select(step => new Change(step)) : [change]
            ),
        ];
        Fit FitOf(Stretch windows)
        {
            var isStandard = winter is null
                ? Math.Abs(noon.During(windows)) <= UsualNoonHours && !sensors.Period.Table.IsUtc
                : Math.Round(noon.During(windows) - noon.During(winter.Windows)) == 0;
            return isStandard ? Fit.Usual : Fit.Unusual;
        }

        return Verdict
            .On(dated, changes, waves.Windows, FitOf)
            .Select(verdict => Describe(new([verdict]), radiometer, sensors));
    }

    private static bool IsOneHour(double hours) => Math.Round(Math.Abs(hours)) == 1;

    private static bool IsWinter(Change change) =>
        change.Windows.Length >= WinterWindows && change.Size < 0 && IsOneHour(change.Size);

    private static Finding Describe(Incident incident, SensorSeries radiometer, PeriodSensors sensors)
    {
        var isOneHour = IsOneHour(incident.First.Size);
        var reason =
            $"The daylight in {radiometer.Name} comes {PlateTiming.Shift(incident.First.Size)} {incident.Dates}, "
            + $"so the logger's clock looks shifted{(isOneHour ? ", as with summer time" : "")}.";
        return incident.ToFinding(reason, PlateTiming.ClockAdvice, isGross: !isOneHour) with
        {
            Column = radiometer.Name,
            Severity = isOneHour && !incident.First.IsDecided ? Severity.Note : Severity.Warning,
            ActsOn = sensors.All.ConvertAll(sensor => sensor.Name),
        };
    }
}
