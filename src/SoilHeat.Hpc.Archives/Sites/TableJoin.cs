using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>Puts the columns of several tables on one time axis. Where they overlap, the first value stays.</summary>
internal sealed class TableJoin
{
    private readonly SiteSettings _settings;
    private readonly bool[] _hasRow;
    private int _tables;
    private int _repeatedRows;
    private long _comparedValues;
    private long _differingValues;

    private TableJoin(TimeAxis time, SiteSettings settings)
    {
        Time = time;
        _settings = settings;
        _hasRow = new bool[time.Count];
    }

    public TimeAxis Time { get; }

    public Dictionary<string, SiteColumn> Columns { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Takes the tables' values over, and changes them.</summary>
    public static TableJoin Of(
        List<FileTable> tables,
        SiteSettings settings,
        Func<ColumnHeader, Quantity> quantityOf,
        Notes notes
    )
    {
        var grids = tables.ConvertAll(table => TimeGrid.Of(table, settings, notes));
        RequireOneGrid(tables, grids);
        var join = new TableJoin(AxisOf(tables, grids), settings);
        for (var i = 0; i < tables.Count; i++)
        {
            var steps = join.TakeSteps(grids[i], tables[i].RowCount);
            foreach (var column in tables[i].Columns)
            {
                join.Add(column, steps, quantityOf(column.Header), tables[i].Source);
            }
        }

        return join;
    }

    /// <summary>Notes overlaps and gaps, and refuses files that cannot be of one site.</summary>
    public void Report(SiteFiles site, Notes notes)
    {
        if (!site.IsNamed && _tables > 1 && _differingValues > 20 + _comparedValues / 2)
        {
            throw new InputException(
                $"{Wording.List([.. site.Files.Select(file => $"{file}")], 4)} are named as one site but disagree where "
                    + "they overlap. Give each site's `files` in a config, or pass --site NAME if they are one."
            );
        }

        if (_differingValues > 0)
        {
            notes.Warn(
                $"{Wording.Count(_repeatedRows, "row")} repeat a time, and {Wording.Count(_differingValues, "value")} "
                    + "differ; the first was kept. Check for a clock on daylight saving."
            );
        }
        else if (_comparedValues > 0 || (_repeatedRows > 0 && _tables == 1))
        {
            notes.Say($"{Wording.Count(_repeatedRows, "row")} repeat a time, with the same values.");
        }

        var absent = _hasRow.AsSpan().Count(false);
        if (absent > 0)
        {
            notes.Say($"{Wording.Count(absent, "step")} with no row became gaps.");
        }
    }

    private static void RequireOneGrid(List<FileTable> tables, List<TimeGrid> grids)
    {
        string Describe(int i) =>
            $"{tables[i].Source} has steps of {Wording.Step(new(grids[i].Step))} "
            + $"from {Wording.Time(new(grids[i].First))}";

        var step = grids[0].Step;
        var odd = grids.FindIndex(grid => grid.Step != step || (grid.First - grids[0].First) % step != 0);
        if (odd >= 0)
        {
            throw new InputException(
                $"{Describe(0)}, but {Describe(odd)}. Process them apart, or average them to one step."
            );
        }
    }

    private static TimeAxis AxisOf(List<FileTable> tables, List<TimeGrid> grids)
    {
        var step = grids[0].Step;
        var (first, last) = (long.MaxValue, 0L);
        foreach (var grid in grids)
        {
            first = Math.Min(first, grid.First);
            last = Math.Max(last, grid.Last);
        }

        var count = (last - first) / step + 1;
        var names = tables.SelectMany(table => table.Columns).Select(column => column.Header.Name);
        var most = Limits.RowsOf(names.Distinct().Count());
        if (count > most || last - first > Limits.Years * 366 * TimeSpan.TicksPerDay)
        {
            throw new InputException(
                $"{tables[0].Source}: the record runs from {Wording.Time(new(first))} to {Wording.Time(new(last))}, "
                    + $"past the limit of {Limits.Years} years or {Wording.Count(most, "step")}. "
                    + "Look for a mistyped year, or split it."
            );
        }

        return new(new(first), new(step), (int)count);
    }

    /// <summary>The step of each row, or −1; null if the rows are just the site's steps, in order.</summary>
    private int[]? TakeSteps(TimeGrid grid, int rows)
    {
        _tables++;
        if (grid.Starts is null && rows == Time.Count)
        {
            _repeatedRows += _hasRow.AsSpan().Count(true);
            Array.Fill(_hasRow, true);
            return null;
        }

        var steps = new int[rows];
        for (var row = 0; row < rows; row++)
        {
            var start = grid.Starts?[row] ?? grid.First + row * grid.Step;
            steps[row] = start == 0 ? -1 : (int)((start - Time.Start.Ticks) / grid.Step);
            if (steps[row] >= 0)
            {
                _repeatedRows += _hasRow[steps[row]] ? 1 : 0;
                _hasRow[steps[row]] = true;
            }
        }

        return steps;
    }

    // Units are settled file by file, since they change with the logger's program.
    private void Add(FileColumn source, int[]? steps, Quantity quantity, string file)
    {
        var (header, values) = source;
        var unit = quantity.Convert(values, header.Unit, _settings, $"{file}: {Wording.Plain(header.Name)}");
        var impossible = Screening.RemoveOutside(values, quantity.Low, quantity.High);
        if (!Columns.TryGetValue(header.Name, out var column))
        {
            column = new(header, quantity, unit, steps is null ? values : Gaps());
            Columns.Add(header.Name, column);
        }

        column.Impossible += impossible;
        if (column.Values != values)
        {
            Merge(values, steps, column.Values);
        }
    }

    private double[] Gaps()
    {
        var values = GC.AllocateUninitializedArray<double>(Time.Count);
        Array.Fill(values, double.NaN);
        return values;
    }

    private void Merge(double[] values, int[]? steps, double[] joined)
    {
        for (var row = 0; row < values.Length; row++)
        {
            var step = steps is null ? row : steps[row];
            var value = values[row];
            if (step < 0 || double.IsNaN(value))
            {
                continue;
            }

            if (double.IsNaN(joined[step]))
            {
                joined[step] = value;
                continue;
            }

            _comparedValues++;
            _differingValues += Math.Abs(joined[step] - value) > 1e-3 * Math.Max(1, Math.Abs(value)) ? 1 : 0;
        }
    }
}
