using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A stamp read both ways, in ticks; 0 where that reading is no date. Most spellings give the same twice.</summary>
internal readonly record struct StampReading(long DayFirst, long MonthFirst)
{
    public bool IsTime => DayFirst > 0 || MonthFirst > 0;
}

/// <summary>Reads one file's time stamps on the station's own clock. The machine's time zone and culture play no part.</summary>
internal sealed partial class StampParser(SiteSettings settings)
{
    private static readonly string[] NamedMonths =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "yyyy MMM d",
        "d MMM yy",
    ];

    private TimeSpan? _firstOffset;
    private int _lastDate = -1;
    private long _lastDateTicks;
    private (ulong Digits, long Ticks) _compactDate;

    /// <summary>Some stamp was a bare count of days, as spreadsheets keep dates.</summary>
    public bool SawSerial { get; private set; }

    public bool IsTime(string text) => Parse(text).IsTime;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StampReading Parse(ReadOnlySpan<char> text) =>
        text.Length == 12
        && settings.TimeFormat is null
        && Compact(EightDigits.Load(text) ^ EightDigits.Zeros, (EightDigits.Load(text[4..]) ^ EightDigits.Zeros) >> 32)
            is > 0
                and var ticks
            ? new(ticks, ticks)
            : ParseSpelt(text);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<char> text)
    {
        var value = 0;
        foreach (var digit in text)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            value = value * 10 + digit - '0';
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long DateTicks(int year, int month, int day) =>
        year is >= 1000 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day).Ticks
            : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long At(long date, int hour, int minute, int second) =>
        date > 0 && (uint)minute < 60 && (uint)second < 60 && ((uint)hour < 24 || (hour == 24 && minute + second == 0))
            ? date + ((hour * 60 + minute) * 60 + second) * TimeSpan.TicksPerSecond
            : 0;

    [GeneratedRegex(
        @"^(?<date>.+?)(?:[ T_,]+(?<h>[0-9]{1,2}):(?<m>[0-9]{2})(?::(?<s>[0-9]{2})(?<f>[.,][0-9]+)?)? ?(?<half>[AP]M)? ?(?<zone>Z|UTC|GMT|[+-][0-9]{2}(?::?[0-9]{2})?)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DateAndTime();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Compose(int date, int hour, int minute, int second)
    {
        if (date != _lastDate)
        {
            (_lastDate, _lastDateTicks) = (date, DateTicks(date / 10000, date / 100 % 100, date % 100));
        }

        return At(_lastDateTicks, hour, minute, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Compact(ulong date, ulong clock)
    {
        if (date != _compactDate.Digits)
        {
            _compactDate = (date, EightDigits.AreDigits(date) ? Compose(EightDigits.ToNumber(date), 0, 0, 0) : 0);
        }

        var pairs = clock * 10 + (clock >> 8);
        return EightDigits.AreDigits(clock) ? At(_compactDate.Ticks, (byte)pairs, (byte)(pairs >> 16), 0) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private StampReading ParseSpelt(ReadOnlySpan<char> text)
    {
        var ticks =
            settings.TimeFormat is not null ? ByFormat(text, settings.TimeFormat)
            : text is [_, _, _, _, '-', _, _, '-', _, _, ' ' or 'T', _, _, ':', _, _, ':', _, _]
            && Digits(text[5..7]) >= 0
            && Digits(text[8..10]) >= 0
                ? Compose(
                    Digits(text[..4]) * 10000 + Digits(text[5..7]) * 100 + Digits(text[8..10]),
                    Digits(text[11..13]),
                    Digits(text[14..16]),
                    Digits(text[17..])
                )
            : 0;
        return ticks > 0 || settings.TimeFormat is not null || text.Length > 60
            ? new(ticks, ticks)
            : ParseUnusual(text.ToString());
    }

    private long ByFormat(ReadOnlySpan<char> text, string format)
    {
        if (format == "unix")
        {
            return double.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds is >= 0 and < 1e10
                ? DateTime.UnixEpoch.AddSeconds(Math.Round(seconds)).Ticks
                : 0;
        }

        return
            DateTimeOffset.TryParseExact(
                text,
                format,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            ) && time.Year is >= 1000 and < 9999
            ? time.Ticks + Shift(time.Offset)
            : 0;
    }

    // Stamps with an offset stay on the first one's clock, which undoes daylight saving.
    private long Shift(TimeSpan offset) => ((_firstOffset ??= offset) - offset).Ticks;

    private StampReading ParseUnusual(string text)
    {
        // A spreadsheet may group the twelve digits of a stamp in threes.
        text =
            text is [_, _, _, < '0' or > '9', _, _, _, _, _, _, _, _, _, _, _]
            && text[3] == text[7]
            && text[7] == text[11]
                ? text.Replace(text[3..4], "")
                : text;
        if (
            double.TryParse(
                text.Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var number
            )
        )
        {
            var ticks = FromNumber(number);
            return new(ticks, ticks);
        }

        if (DateAndTime().Match(text) is not { Success: true, Groups: var parts })
        {
            return default;
        }

        var (hour, half, zone) = (
            Digits(parts["h"].ValueSpan),
            parts["half"].Value.ToUpperInvariant(),
            parts["zone"].Value.Replace(":", "")
        );
        hour =
            half.Length == 0 ? hour
            : hour > 12 ? -1
            : hour % 12 + (half == "PM" ? 12 : 0);
        var shift = parts["f"].ValueSpan is [_, >= '5', ..] ? TimeSpan.TicksPerSecond : 0;
        shift +=
            zone.Length == 0
                ? 0
                : Shift(
                    zone[0] is '+' or '-'
                        ? new TimeSpan(Digits(zone.AsSpan(1, 2)), Digits(zone.AsSpan(3)), 0) * (zone[0] == '-' ? -1 : 1)
                        : default
                );
        long On(long date) =>
            At(date, hour, Digits(parts["m"].ValueSpan), Digits(parts["s"].ValueSpan)) is > 0 and var time
                ? time + shift
                : 0;
        var (dayFirst, monthFirst) = ParseDate(parts["date"].Value);
        return new(On(dayFirst), On(monthFirst));
    }

    private long FromNumber(double number)
    {
        if (number is > 10_000 and < 80_000)
        {
            SawSerial = true;
            return new DateTime(1899, 12, 30).Ticks + (long)Math.Round(number * 86400) * TimeSpan.TicksPerSecond;
        }

        // Ten digits could also be Unix time, whose years 1970 to 2029 start with other digits than 19 and 20.
        var digits = number == Math.Floor(number) && number < 1e14 ? Invariant($"{number:F0}") : "";
        var all = digits.PadRight(14, '0').AsSpan();
        return digits.Length is 8 or 12 or 14 || digits is { Length: 10 } and (['1', '9', ..] or ['2', '0', ..])
            ? Compose(Digits(all[..8]), Digits(all[8..10]), Digits(all[10..12]), Digits(all[12..]))
            : 0;
    }

    private StampReading ParseDate(string text)
    {
        var parts = text.Split(['-', '/', '.', ' ', ','], StringSplitOptions.RemoveEmptyEntries);
        if (
            parts is not [{ Length: <= 4 }, { Length: <= 2 }, { Length: <= 4 }]
            || !Array.TrueForAll(parts, part => Digits(part) >= 0)
        )
        {
            var named = DateTime.TryParseExact(
                string.Join(' ', parts),
                [.. NamedMonths, "yyyyMMdd"],
                CultureInfo.InvariantCulture,
                default,
                out var date
            )
                ? DateTicks(date.Year, date.Month, date.Day)
                : 0;
            return new(named, named);
        }

        // A two-digit year could stand at either end, so it needs the order stated.
        var (a, b, c) = (Digits(parts[0]), Digits(parts[1]), Digits(parts[2]));
        int Year(int year) =>
            year >= 100 ? year
            : settings.DateOrder is null ? 0
            : year + (year < 70 ? 2000 : 1900);
        long ymd = DateTicks(Year(a), b, c),
            dmy = DateTicks(Year(c), b, a),
            mdy = DateTicks(Year(c), a, b);
        return (
            parts[0].Length == 4 ? DateOrder.Ymd : settings.DateOrder ?? (text.Contains('.') ? DateOrder.Dmy : null)
        ) switch
        {
            DateOrder.Ymd => new(ymd, ymd),
            DateOrder.Dmy => new(dmy, dmy),
            DateOrder.Mdy => new(mdy, mdy),
            _ => new(dmy, mdy),
        };
    }
}
