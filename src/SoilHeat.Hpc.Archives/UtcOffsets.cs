using System.Globalization;

namespace SoilHeat.Hpc.Archives;

/// <summary>How far a clock is ahead of UTC, as text.</summary>
internal static class UtcOffsets
{
    public static bool IsValid(TimeSpan offset) => Math.Abs(offset.TotalHours) <= 14 && offset.TotalMinutes % 1 == 0;

    /// <summary>Z, UTC, 1, -6, 5.5, +05:30, -0600 or GMT-05:00; null for anything else.</summary>
    public static TimeSpan? Parse(string text)
    {
        var offset = text.ToUpperInvariant().Replace(" ", "").Replace('\u2212', '-');
        if (offset is "Z" or "UTC" or "GMT")
        {
            return TimeSpan.Zero;
        }

        offset = offset.Replace("UTC", "").Replace("GMT", "");
        var size = SizeOf(offset is ['+' or '-', ..] ? offset[1..] : offset);
        if (size is null || !IsValid(size.Value))
        {
            return null;
        }

        return offset[0] == '-' ? -size : size;
    }

    public static string TextOf(TimeSpan offset) =>
        offset == TimeSpan.Zero ? "UTC" : Invariant($"UTC{(offset < TimeSpan.Zero ? '-' : '+')}{offset:hh\\:mm}");

    private static TimeSpan? SizeOf(string text)
    {
        var culture = CultureInfo.InvariantCulture;
        if (TimeSpan.TryParseExact(text, [@"h\:mm", "hhmm"], culture, out var size))
        {
            return size;
        }

        var isHours = double.TryParse(text, NumberStyles.AllowDecimalPoint, culture, out var hours) && hours < 24;
        return isHours ? TimeSpan.FromHours(hours) : null;
    }
}
