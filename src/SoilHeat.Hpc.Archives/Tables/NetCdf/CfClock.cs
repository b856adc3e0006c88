using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>A time variable's units and calendar, as in "days since 1800-01-01 00:00:00 +10:00".</summary>
internal sealed partial class CfClock
{
    private const long Day = TimeSpan.TicksPerDay;

    private static readonly long FirstTime = new DateTime(1583, 1, 1).Ticks;
    private static readonly long LastTime = new DateTime(9000, 1, 1).Ticks;
    private static readonly int[] DaysBeforeMonth = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

    private readonly string _place;
    private readonly double _ticksPerUnit;
    private readonly bool _hasNoLeapDays;
    private readonly bool _hasLeapSeconds;

    /// <summary>From 0001-01-01: in the Gregorian calendar, or else in years of 365 days.</summary>
    private readonly long _originTicks;

    public CfClock(string source, Variable time)
    {
        _place = $"{source}: {Wording.Quote(time.Name)}";
        var units = time.Attributes.Text("units");
        var parts = Units().Match(units);
        int Part(string name, int ifAbsent = 0) =>
            parts.Groups[name].Success
                ? int.Parse(parts.Groups[name].ValueSpan, CultureInfo.InvariantCulture)
                : ifAbsent;

        _ticksPerUnit = TicksPer(parts.Groups["unit"].Value);
        var year = Part("year");
        var month = parts.Groups["name"].Success ? MonthOf(parts.Groups["name"].Value) : Part("month", ifAbsent: 1);
        var day = Part("day", ifAbsent: 1);
        if (double.IsNaN(_ticksPerUnit) || month is < 1 or > 12 || day is < 1 or > 31 || Part("hour") > 24)
        {
            throw new InputException(
                $"{_place} has the units {Wording.Quote(units)}. They must be days, hours, minutes or seconds "
                    + "since a date, as in 'seconds since 2020-01-01 00:00:00'. Correct them with ncatted."
            );
        }

        var calendar = time.Attributes.Text("calendar").ToLowerInvariant();
        _hasNoLeapDays = calendar is "noleap" or "no_leap" or "365_day";
        _hasLeapSeconds = calendar == "utc";
        var seconds = parts.Groups["second"].Success
            ? double.Parse(parts.Groups["second"].ValueSpan, CultureInfo.InvariantCulture)
            : 0;
        var timeOfDay = new TimeSpan(Part("hour"), Part("minute"), 0) + TimeSpan.FromSeconds(seconds);
        _originTicks = DayNumber(calendar, year, month, day) * Day + timeOfDay.Ticks;

        // CF takes a time without a zone as UTC, but the flux networks write the station's own clock that way.
        if (parts.Groups["zone"].Success || _hasLeapSeconds)
        {
            var offset = new TimeSpan(Part("zoneHour"), Part("zoneMinute"), 0);
            UtcOffset = parts.Groups["zone"].ValueSpan.Contains('-') ? -offset : offset;
        }
    }

    /// <summary>Null if the units name no zone.</summary>
    public TimeSpan? UtcOffset { get; }

    public static bool IsTime(Variable variable) =>
        !variable.IsText && variable.Attributes.Text("units").Contains(" since ", StringComparison.OrdinalIgnoreCase);

    /// <summary>Times to the second, on the file's own clock; 0 where missing.</summary>
    /// <param name="values">In the variable's units.</param>
    /// <param name="type">How they were stored, which limits how exact they are.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long[] ToTicks(double[] values, StoredType type)
    {
        var isSingle = type.IsSingle;
        var ticks = new long[values.Length];
        for (var row = 0; row < ticks.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                continue;
            }

            var elapsed = values[row] * _ticksPerUnit;
            if (!(_originTicks + elapsed > FirstTime && _originTicks + elapsed < LastTime))
            {
                throw NotATime(row, values[row]);
            }

            var time = _originTicks + (long)elapsed;
            time = isSingle ? ToLikelyMinute(time, (float)values[row]) : time;
            ticks[row] = StampParser.ToWholeSecond(_hasNoLeapDays ? WithLeapDays(time) : time);
        }

        if (_hasLeapSeconds)
        {
            LeapSeconds.Remove(ticks, _originTicks);
        }

        return ticks;
    }

    /// <summary>The end of an interval, which does not take in a 29 February that the calendar lacks.</summary>
    public long EndOf(long start, long end)
    {
        var isAfterLeapDay = _hasNoLeapDays && end > start && new DateTime(end - 1) is { Month: 2, Day: 29 };
        return isAfterLeapDay ? end - Day : end;
    }

    private static double TicksPer(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "weeks" or "week" => 7 * Day,
            "days" or "day" or "d" => Day,
            "hours" or "hour" or "hrs" or "hr" or "h" => TimeSpan.TicksPerHour,
            "minutes" or "minute" or "mins" or "min" => TimeSpan.TicksPerMinute,
            "seconds" or "second" or "secs" or "sec" or "s" => TimeSpan.TicksPerSecond,
            "milliseconds" or "millisecond" or "msec" or "ms" => TimeSpan.TicksPerMillisecond,
            "microseconds" or "microsecond" or "us" => TimeSpan.TicksPerMicrosecond,
            "nanoseconds" or "nanosecond" or "ns" => 0.01,
            _ => double.NaN,
        };

    /// <summary>From the first three letters of its English name; 0 if they are no month's.</summary>
    private static int MonthOf(string name) =>
        DateTime.TryParseExact(name, "MMM", CultureInfo.InvariantCulture, default, out var date) ? date.Month : 0;

    private static long WithLeapDays(long ticks)
    {
        var (years, withinYear) = Math.DivRem(ticks, 365 * Day);
        var year = (int)years + 1;
        var isAfterLeapDay = DateTime.IsLeapYear(year) && withinYear >= DaysBeforeMonth[2] * Day;
        return new DateTime(year, 1, 1).Ticks + withinYear + (isAfterLeapDay ? Day : 0);
    }

    /// <summary>The spellings of UDUNITS, and the 31-Mar-2004 of ARM's older files.</summary>
    [GeneratedRegex(
        """
            ^(?<unit>[a-z]+) \s+ since \s+
            ( (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
            | (?<year>[0-9]{1,4}) [-/] (?<month>[0-9]{1,2}) [-/] (?<day>[0-9]{1,2})
            | (?<year>[0-9]{4}) (- (?<month>[0-9]{1,2}))? $
            | (?<day>[0-9]{1,2}) - (?<name>[a-z]{3}) - (?<year>[0-9]{4}))
            ([T,_\s]+
              ( (?<hour>[0-9]{2}) (?<minute>[0-5][0-9]) (?<second>[0-5][0-9] (\.[0-9]*)?)?
              | (?<hour>[0-9]{1,2}) (: (?<minute>[0-5]?[0-9]) (: (?<second>[0-5]?[0-9] (\.[0-9]*)?))?)?))?
            (\s* (?<zone> Z | UTC | GMT
            | ((UTC | GMT)? \s* [+-] | (?<=\s)) (?<zoneHour>1[0-4]|0?[0-9]) (:? (?<zoneMinute>[0-5][0-9]))?))?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Units();

    /// <summary>Days from 0001-01-01. The standard calendar is the Julian before 15 October 1582.</summary>
    private long DayNumber(string calendar, int year, int month, int day)
    {
        var withoutLeapDays = 365L * (year - 1) + DaysBeforeMonth[month - 1] + day - 1;
        if (_hasNoLeapDays)
        {
            return withoutLeapDays;
        }

        if (calendar is not ("" or "standard" or "gregorian" or "proleptic_gregorian" or "utc"))
        {
            throw new InputException(
                $"{_place} has the calendar {Wording.Quote(calendar)}, whose dates are not a station's. "
                    + "Convert it to the standard calendar."
            );
        }

        // 400 years hold a whole number of leap days, and keep the divisions positive for the year 0.
        var years = 400 + (month > 2 ? year : year - 1);
        var isJulian = calendar != "proleptic_gregorian" && year * 10000 + month * 100 + day < 1582_10_15;
        return withoutLeapDays + (isJulian ? years / 4 - 100 - 2 : years / 4 - years / 100 + years / 400 - 97);
    }

    /// <summary>
    /// A single-precision time may be seconds off. It is taken as the minute, if it cannot tell them apart.
    /// </summary>
    private long ToLikelyMinute(long ticks, float stored)
    {
        const long Minute = TimeSpan.TicksPerMinute;
        var resolution = (MathF.BitIncrement(Math.Abs(stored)) - Math.Abs(stored)) * _ticksPerUnit;
        var nearest = (ticks + Minute / 2) / Minute * Minute;
        return Math.Abs(nearest - ticks) <= resolution ? nearest : ticks;
    }

    private InputException NotATime(int row, double value) =>
        new(
            Invariant($"{_place} is {value:G9} at position {row + 1}, which is no station's time. ")
                + "Check its units, and that the file is whole."
        );
}
