namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Makes a table from a format's rows, and judges those that hold no data.</summary>
internal sealed class RowTable : IDisposable
{
    private readonly string _source;
    private readonly TableLayout _layout;
    private readonly TableRequest _request;
    private readonly StampParser _stamps;
    private readonly NumberParser _numbers;
    private readonly StampList _times;
    private readonly StampList _ends;
    private readonly WantedColumn[] _columns;
    private readonly RowLines _lines = new();
    private int _raggedRows;
    private long _firstRaggedLine;

    public RowTable(string source, TableLayout layout, TableRequest request)
    {
        _source = source;
        _layout = layout;
        _request = request;
        _stamps = new(request.Settings);
        _numbers = new(request.Settings);
        _times = new(source);
        _ends = new(source);
        var headers = layout.Headers();
        var wanted = request.Select(source, headers, layout.Time);
        _columns = Array.ConvertAll(wanted, column => new WantedColumn(column, headers[column], new()));
    }

    private int Width => _layout.Names.Length;

    /// <summary>Makes space for so many rows, before any is added. There may be more or fewer.</summary>
    public void Expect(int rows)
    {
        if (rows == 0 || rows > Limits.RowsOf(_columns.Length))
        {
            return;
        }

        _times.Unambiguous.Expect(rows);
        _ends.Unambiguous.Expect(_layout.End < 0 ? 0 : rows);
        foreach (var column in _columns)
        {
            column.Values.Expect(rows);
        }
    }

    public void AddAll(TableRows rows)
    {
        var mostRows = Limits.RowsOf(_columns.Length);
        while (rows.Next())
        {
            _request.Cancellation.ThrowIfCancellationRequested();
            Add(rows);
            if (rows is PlainRows plain && _layout.Clock < 0)
            {
                AddRowsAhead(plain);
            }

            if (rows.Line - _layout.RowsAbove > mostRows)
            {
                throw Limits.Exceeded(_source, "rows", mostRows);
            }
        }
    }

    public FileTable Finish(string format)
    {
        if (_raggedRows > 1 + _lines.Count / 50)
        {
            throw new InputException($"{RaggedRows()}. Check the header, the separator and any decimal commas.");
        }

        if (_lines.Count == 0)
        {
            throw CellErrors.NoRows(_source);
        }

        _numbers.RequireOneMark(_source);
        var times = new RowTimes(_layout.Names[_layout.Time], _times.Settle(_lines))
        {
            Ends = _layout.End < 0 ? null : _ends.Settle(_lines),
            Stamp = _layout.Stamp,
            IsCampbell = _layout.IsToa5,
            UtcOffset = _stamps.UtcOffset,
        };
        if (_raggedRows > 0)
        {
            _request.Notes.Warn($"{RaggedRows()}; left out.");
        }

        var columns = Array.ConvertAll(_columns, column => new FileColumn(column.Header, column.Values.ToArray()));
        var table = new FileTable(_source, format, _layout.Names, times, columns, _lines);
        _stamps.NoteDayNumbers(table, _request.Notes);
        return table;
    }

    public void Dispose()
    {
        _times.Dispose();
        _ends.Dispose();
        foreach (var column in _columns)
        {
            column.Values.Dispose();
        }
    }

    private static bool AnyCell(TableRows row, int from, Func<string, bool> test)
    {
        for (var column = from; column < row.CellCount; column++)
        {
            if (test(row.Cell(column).ToString()))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The fast way: takes the rows ahead column by column, up to the first that needs a closer look. That one is left
    /// for <see cref="Add"/>, so both ways give the same table and the same errors.
    /// </summary>
    private void AddRowsAhead(PlainRows rows)
    {
        var count = rows.ReadStamps(_layout.Time, Width, _stamps, _times.Unambiguous.Reserve(rows.RowsAhead));
        if (count == 0)
        {
            return;
        }

        if (_layout.End >= 0)
        {
            count = rows.ReadStamps(_layout.End, Width, _stamps, _ends.Unambiguous.Reserve(count));
        }

        foreach (var column in _columns)
        {
            count = rows.ReadNumbers(column.Index, _numbers, column.Values.Reserve(count));
        }

        _times.Unambiguous.Keep(count);
        _ends.Unambiguous.Keep(_layout.End < 0 ? 0 : count);
        foreach (var column in _columns)
        {
            column.Values.Keep(count);
        }

        _lines.Add(rows.Line + 1, count);
        rows.Skip(count);
    }

    private void Add(TableRows row)
    {
        var time = row.CellCount > Math.Max(_layout.Time, _layout.Clock) ? TimeOf(row) : default;
        if (!time.IsTime)
        {
            PassOver(row);
            return;
        }

        if (row.CellCount < Width || AnyCell(row, Width, cell => cell.Length > 0))
        {
            CountRagged(row);
            return;
        }

        _times.Add(time);
        _lines.Add(row.Line);
        if (_layout.End >= 0)
        {
            var end = StampAt(row, _layout.End);
            if (!end.IsTime)
            {
                throw NotATime(row, _layout.End);
            }

            _ends.Add(end);
        }

        foreach (var column in _columns)
        {
            column.Values.Add(NumberAt(row, column));
        }
    }

    private StampReading TimeOf(TableRows row)
    {
        if (_layout.Clock < 0)
        {
            return StampAt(row, _layout.Time);
        }

        var date = row.TicksAt(_layout.Time);
        var clock = row.TicksAt(_layout.Clock);
        if (date > TimeSpan.TicksPerDay && date % TimeSpan.TicksPerDay == 0 && clock <= TimeSpan.TicksPerDay)
        {
            return new(StampParser.ToWholeSecond(date.Value + clock.Value));
        }

        return _stamps.Parse(DateAndClock(row));
    }

    private StampReading StampAt(TableRows row, int column)
    {
        if (row.TicksAt(column) is { } ticks)
        {
            return ticks > TimeSpan.TicksPerDay ? new(StampParser.ToWholeSecond(ticks)) : default;
        }

        return row.NumberAt(column) is { } number ? new(_stamps.FromNumber(number)) : _stamps.Parse(row.Cell(column));
    }

    private double NumberAt(TableRows row, WantedColumn column)
    {
        if (row.NumberAt(column.Index) is { } number)
        {
            return _numbers.UnlessMissing(number);
        }

        if (!_numbers.TryParse(row.Cell(column.Index), out var value))
        {
            throw CellErrors.NotANumber(_source, row.Line, column.Header.Name, row.Cell(column.Index));
        }

        return value;
    }

    private string DateAndClock(TableRows row) =>
        StampParser.Join(row.Cell(_layout.Time).ToString(), row.Cell(_layout.Clock).ToString());

    /// <summary>Blank rows, comments, and the headers of files that were joined end to end have no time.</summary>
    private void PassOver(TableRows row)
    {
        if (row.CellCount == 0 || row.Cell(0) is ['#', ..] or "TOA5")
        {
            return;
        }

        if (!AnyCell(row, 0, cell => cell is [>= '0' and <= '9', ..] || NumberParser.IsNumber(cell)))
        {
            RequireSameHeader(row);
            return;
        }

        if (row.CellCount >= Width)
        {
            throw NotATime(row, _layout.Time);
        }

        CountRagged(row);
    }

    private void RequireSameHeader(TableRows row)
    {
        if (!AnyCell(row, 0, cell => ColumnName.Matches(cell, _layout.Names[_layout.Time])))
        {
            return;
        }

        bool IsInPlace(WantedColumn column) =>
            ColumnName.Matches(row.Cell(column.Index).ToString(), column.Header.Name);
        if (row.CellCount < Width || !Array.TrueForAll(_columns, IsInPlace))
        {
            throw new InputException(
                $"{_source}, line {row.Line}: a new header with other columns starts here. "
                    + "Split the file at this line, and pass both parts."
            );
        }
    }

    private void CountRagged(TableRows row)
    {
        if (_raggedRows == 0)
        {
            _firstRaggedLine = row.Line;
        }

        _raggedRows++;
    }

    private string RaggedRows() =>
        $"{_source}: {Wording.Count(_raggedRows, "row")} with more or fewer cells than the header's {Width}, "
        + $"first at line {_firstRaggedLine}";

    private InputException NotATime(TableRows row, int column)
    {
        var text = column == _layout.Time && _layout.Clock >= 0 ? DateAndClock(row) : row.Cell(column).ToString();
        return CellErrors.NotATime(_source, row.Line, _layout.Names[column], text);
    }

    private sealed record WantedColumn(int Index, ColumnHeader Header, PooledList<double> Values);
}
