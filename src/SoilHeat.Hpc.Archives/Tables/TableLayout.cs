namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Where a table's header, times and data are.</summary>
/// <param name="Names">The columns, up to the last that has a name.</param>
/// <param name="Time">The column of the stamps, or of their dates.</param>
/// <param name="Clock">The column of their times of day, or −1.</param>
/// <param name="End">The column of each interval's end when <paramref name="Time"/> has its start, or −1.</param>
/// <param name="Stamp">What the time column's name says that it marks.</param>
internal sealed record TableLayout(string[] Names, int Time, int Clock, int End, Stamp? Stamp)
{
    // TOA5 has two rows between header and data.
    private const int MaxUnitRows = 3;

    public string[] Units { get; init; } = [];

    /// <summary>Rows above the first row of data.</summary>
    public int RowsAbove { get; init; }

    public bool IsToa5 { get; init; }

    /// <summary>The header is the nearest row that names a time column, above a row with a time in it.</summary>
    /// <returns>Null if there is none.</returns>
    public static TableLayout? Find(string source, IEnumerable<string[]> rows, SiteSettings settings)
    {
        var above = new List<string[]>();
        var stamps = new StampParser(settings);
        foreach (var (index, row) in rows.Index())
        {
            var isComment = row is [['#', ..], ..] && FromHeader(source, row, settings) is null;
            if (isComment || Array.TrueForAll(row, cell => cell.Length == 0))
            {
                continue;
            }

            foreach (var (header, likelyTime) in HeadersFor(row, above, stamps))
            {
                var layout = FromHeader(source, header, settings, likelyTime);
                if (layout is not null && layout.HasStampIn(row, stamps))
                {
                    var units = above.ElementAtOrDefault(above.IndexOf(header) + 1) ?? [];
                    return layout with { RowsAbove = index, Units = units, IsToa5 = above[0][0] == "TOA5" };
                }
            }

            above.Add(row);
        }

        return null;
    }

    /// <param name="source">The file, for messages.</param>
    /// <param name="cells">A row that may be the header.</param>
    /// <param name="settings">May name the time columns.</param>
    /// <param name="likelyTime">The time column if no name gives it away, or −1.</param>
    public static TableLayout? FromHeader(string source, string[] cells, SiteSettings settings, int likelyTime = -1)
    {
        var names = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
        if (names.Length > Limits.Columns)
        {
            throw Limits.Exceeded(source, "columns", Limits.Columns);
        }

        if (names.Length < 2)
        {
            return null;
        }

        var keys = Array.ConvertAll(names, name => ColumnName.Key(ColumnName.WithoutUnit(name)));
        var start = FirstOf(keys, "TIMESTAMPSTART", "DATETIMESTART", "TIMESTART", "STARTTIME", "START");
        var end = FirstOf(keys, "TIMESTAMPEND", "DATETIMEEND", "TIMEEND", "ENDTIME", "END");
        var middle = FirstOf(keys, "TIMESTAMPMIDDLE", "TIMESTAMPMID", "DATETIMEMID", "TIMEMID");
        var whole = FirstOf(keys, "TIMESTAMP", "DATETIME", "TIMESTAMPUTC", "DATETIMEUTC", "TIMEUTC", "TMSTAMP");
        var date = FirstOf(keys, "DATE");
        var clock = FirstOf(keys, "TIME");
        TableLayout? From(int time, int timeOfDay = -1, int ends = -1)
        {
            Stamp? stamp = time switch
            {
                _ when time == start => Archives.Stamp.Start,
                _ when time == end => Archives.Stamp.End,
                _ when time == middle => Archives.Stamp.Middle,
                _ => null,
            };
            return time < 0 || time >= names.Length ? null : new(names, time, timeOfDay, ends, stamp);
        }

        int[] asked =
        [
            .. settings.TimeColumns.Select(one => Array.FindIndex(names, name => ColumnName.Matches(name, one))),
        ];
        if (asked.Length > 0)
        {
            return asked.Contains(-1) ? null : From(asked[0], asked.Length > 1 ? asked[1] : -1);
        }

        return From(start, ends: end)
            ?? From(end)
            ?? From(middle)
            ?? From(whole)
            ?? From(date, clock)
            ?? From(clock)
            ?? From(likelyTime);
    }

    public static InputException NotFound(string source, IEnumerable<string[]> rows, SiteSettings settings)
    {
        var lines = rows.Select(row => string.Join(',', row))
            .Where(line => line.Any(char.IsLetterOrDigit) && !line.StartsWith('#'))
            .ToList();
        if (lines.Count == 0)
        {
            return new($"{source} is empty.");
        }

        if (lines.Count == 1 && lines[0].Contains("TIME", StringComparison.OrdinalIgnoreCase))
        {
            return new($"{source} has a header but no rows of data.");
        }

        if (settings.TimeColumns.Count > 0)
        {
            return new(
                $"{source} has no column {Wording.List(settings.TimeColumns)} with times in it. Check --time-column."
            );
        }

        return new(
            $"{source}: no header with a time column was found above the data; it starts {Wording.Quote(lines[0])}. "
                + "If this is a time series, name the column with --time-column."
        );
    }

    /// <summary>A column with no stated unit may have one in its name, as in G (W/m2).</summary>
    public static ColumnHeader WithUnitFromName(ColumnHeader header) =>
        header.Unit.Length > 0 ? header : header with { Unit = ColumnName.UnitIn(header.Name) };

    public ColumnHeader[] Headers() =>
        [.. Names.Select((name, i) => WithUnitFromName(new(name, Units.ElementAtOrDefault(i) ?? "")))];

    private static int FirstOf(string[] keys, params ReadOnlySpan<string> wanted)
    {
        foreach (var key in wanted)
        {
            var index = Array.IndexOf(keys, key);
            if (index >= 0)
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The rows that may head a row of data, the likeliest first, each with a time column to fall back on.</summary>
    private static IEnumerable<(string[] Header, int LikelyTime)> HeadersFor(
        string[] row,
        List<string[]> above,
        StampParser stamps
    )
    {
        // Under the wrong separator every row is one cell, and no table.
        if (above.TrueForAll(cells => cells.Length == 1))
        {
            yield break;
        }

        var nearby = above[Math.Max(0, above.Count - 1 - MaxUnitRows)..];
        nearby.RemoveAll(cells => Array.Exists(cells, cell => cell.Length > 0 && stamps.IsTime(cell)));
        for (var i = nearby.Count - 1; i >= 0; i--)
        {
            yield return (nearby[i], -1);
        }

        if (!Array.Exists(row, NumberParser.IsNumber))
        {
            yield break;
        }

        var unnamed = Array.FindIndex(row, cell => cell.AsSpan().ContainsAny("-/: ") && stamps.IsTime(cell));
        foreach (var cells in nearby)
        {
            if (cells.Length == row.Length && cells.Count(cell => cell.Length == 0) <= 1 && cells[0] != "TOA5")
            {
                yield return (cells, unnamed);
            }
        }
    }

    // A stamp that starts with a digit but cannot be read is reported, with its line, as data.
    private bool HasStampIn(string[] row, StampParser stamps) =>
        Time < row.Length && (row[Time] is [>= '0' and <= '9', ..] || stamps.IsTime(row[Time]));
}
