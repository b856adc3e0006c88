namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>In CF's calendar utc, the time since the origin includes the leap seconds between.</summary>
internal static class LeapSeconds
{
    private static readonly int[] BeforeJanuary =
    [
        1973,
        1974,
        1975,
        1976,
        1977,
        1978,
        1979,
        1980,
        1988,
        1990,
        1991,
        1996,
        1999,
        2006,
        2009,
        2017,
    ];

    private static readonly int[] BeforeJuly = [1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015];

    /// <summary>The midnight that follows each, in ticks and in order.</summary>
    private static readonly long[] Midnights =
    [
        .. BeforeJanuary
            .Select(year => new DateTime(year, 1, 1).Ticks)
            .Concat(BeforeJuly.Select(year => new DateTime(year, 7, 1).Ticks))
            .Order(),
    ];

    /// <param name="ticks">The origin plus the elapsed time, 0 where missing. They become times of the clock.</param>
    /// <param name="origin">In ticks.</param>
    public static void Remove(long[] ticks, long origin)
    {
        // Times that are all on the minute as they stand were written by a program that counted no leap seconds.
        if (Array.TrueForAll(ticks, time => time % TimeSpan.TicksPerMinute == 0))
        {
            return;
        }

        var beforeOrigin = CountUntil(origin);
        long Between(long time) => (CountUntil(time) - beforeOrigin) * TimeSpan.TicksPerSecond;
        foreach (ref var time in ticks.AsSpan())
        {
            // The uncorrected time may lie past a leap second that the true one does not reach.
            time -= time == 0 ? 0 : Between(time - Between(time));
        }
    }

    private static int CountUntil(long ticks)
    {
        var found = Array.BinarySearch(Midnights, ticks);
        return found >= 0 ? found + 1 : ~found;
    }
}
