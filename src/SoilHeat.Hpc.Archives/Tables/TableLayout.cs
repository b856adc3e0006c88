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

    /// <summary>
    /// The header is the nearest row that names a time column, above a row with a time in it. Null if there is none.
    /// </summary>
    public static TableLayout? Find(InputFile file, IEnumerable<string[]> rows, SiteSettings settings)
    {
        var (above, stamps, line) = (new List<string[]>(), new StampParser(settings), 0);
        foreach (var row in rows)
        {
            line++;
            if (
                Array.TrueForAll(row, cell => cell.Length == 0)
                || (row[0].StartsWith('#') && FromHeader(file, row, settings) is null)
            )
            {
                continue;
            }

            // Under the wrong separator every row is one cell, and no table.
            if (above.TrueForAll(cells => cells.Length == 1))
            {
                above.Add(row);
                continue;
            }

            var unnamed = Array.FindIndex(row, cell => cell.AsSpan().ContainsAny("-/: ") && stamps.IsTime(cell));
            var nearby = above[Math.Max(0, above.Count - 1 - MaxUnitRows)..]
                .FindAll(cells => !cells.Any(cell => cell.Length > 0 && stamps.IsTime(cell)));
            var alike = nearby.FindAll(cells =>
                cells.Length == row.Length
                && cells.Count(cell => cell.Length == 0) <= 1
                && cells[0] != "TOA5"
                && row.Any(NumberParser.IsNumber)
            );
            for (var i = 0; i < nearby.Count + alike.Count; i++)
            {
                // Headers that name their time column come first, the nearest first.
                var header = i < nearby.Count ? nearby[^(i + 1)] : alike[i - nearby.Count];
                var layout = FromHeader(file, header, settings, i < nearby.Count ? -1 : unnamed);

                // A stamp that starts with a digit but cannot be read is reported, with its line, as data.
                if (
                    layout is not null
                    && layout.Time < row.Length
                    && (row[layout.Time] is [>= '0' and <= '9', ..] || stamps.IsTime(row[layout.Time]))
                )
                {
                    var units = above.ElementAtOrDefault(above.IndexOf(header) + 1) ?? [];
                    return layout with { RowsAbove = line - 1, Units = units, IsToa5 = above[0][0] == "TOA5" };
                }
            }

            above.Add(row);
        }

        return null;
    }

    /// <param name="file">For messages.</param>
    /// <param name="cells">A row that may be the header.</param>
    /// <param name="settings">May name the time columns.</param>
    /// <param name="fallback">The time column if no name gives it away, or −1.</param>
    public static TableLayout? FromHeader(InputFile file, string[] cells, SiteSettings settings, int fallback = -1)
    {
        var names = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
        if (names.Length is < 2 or > Limits.Columns)
        {
            return names.Length < 2 ? null : throw Limits.Exceeded($"{file}", "columns", Limits.Columns);
        }

        var keys = Array.ConvertAll(names, name => ColumnName.Key(ColumnName.WithoutUnit(name)));
        int Of(params string[] wanted) =>
            wanted.Select(key => Array.IndexOf(keys, key)).FirstOrDefault(index => index >= 0, -1);
        var start = Of("TIMESTAMPSTART", "DATETIMESTART", "TIMESTART", "STARTTIME", "START");
        var end = Of("TIMESTAMPEND", "DATETIMEEND", "TIMEEND", "ENDTIME", "END");
        var middle = Of("TIMESTAMPMIDDLE", "TIMESTAMPMID", "DATETIMEMID", "TIMEMID");
        var whole = Of("TIMESTAMP", "DATETIME", "TIMESTAMPUTC", "DATETIMEUTC", "TIMEUTC", "TMSTAMP");
        var (date, time) = (Of("DATE"), Of("TIME"));
        var asked = settings
            .TimeColumns.Select(column => Array.FindIndex(names, name => ColumnName.Matches(name, column)))
            .ToArray();
        var (first, clock) =
            asked.Length > 0 ? (asked.Contains(-1) ? -1 : asked[0], asked.Length > 1 ? asked[1] : -1)
            : Array.FindIndex([start, end, middle, whole], index => index >= 0) is >= 0 and var best
                ? (new[] { start, end, middle, whole }[best], -1)
            : date >= 0 ? (date, time)
            : (time >= 0 ? time : fallback, -1);
        Stamp? stamp =
            first == start ? Archives.Stamp.Start
            : first == end ? Archives.Stamp.End
            : first == middle ? Archives.Stamp.Middle
            : null;
        return first < 0 || first >= names.Length
            ? null
            : new(names, first, clock, first == start && asked.Length == 0 ? end : -1, stamp);
    }

    public static InputException NotFound(InputFile file, IEnumerable<string[]> rows, SiteSettings settings)
    {
        var lines = rows.Select(row => string.Join(',', row))
            .Where(line => line.Any(char.IsLetterOrDigit) && !line.StartsWith('#'))
            .ToList();
        return new(
            lines.Count == 0 ? $"{file} is empty."
            : lines.Count == 1 && lines[0].Contains("TIME", StringComparison.OrdinalIgnoreCase)
                ? $"{file} has a header but no rows of data."
            : settings.TimeColumns.Count > 0
                ? $"{file} has no column {Wording.List(settings.TimeColumns)} with times in it. Check --time-column."
            : $"{file}: no header with a time column was found above the data; it starts {Wording.Quote(lines[0])}. "
                + "If this is a time series, name the column with --time-column."
        );
    }
}
