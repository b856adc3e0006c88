using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Makes a table from a format's typed columns.</summary>
internal sealed class ColumnTable
{
    private readonly ColumnSource _source;
    private readonly TableRequest _request;
    private readonly StampParser _stamps;
    private readonly NumberParser _numbers;

    private ColumnTable(ColumnSource source, TableRequest request)
    {
        _source = source;
        _request = request;
        _stamps = new(request.Settings);
        _numbers = new(request.Settings);
    }

    /// <summary>Reads the times and the wanted columns, and closes the source.</summary>
    public static FileTable Read(ColumnSource source, TableRequest request)
    {
        using (source)
        {
            return new ColumnTable(source, request).ReadAll();
        }
    }

    private static RowLines EveryLine(int rows)
    {
        var lines = new RowLines();
        lines.Add(1, rows);
        return lines;
    }

    private FileTable ReadAll()
    {
        var headers = Array.ConvertAll(_source.Headers, TableLayout.WithUnitFromName);
        var names = Array.ConvertAll(headers, header => header.Name);
        if (names.Length > Limits.Columns)
        {
            throw Limits.Exceeded(_source.Source, "columns", Limits.Columns);
        }

        var times = _source.ReadTimes() ?? FindTimes(names);
        var rows = times.Ticks.Length;
        if (rows == 0)
        {
            throw CellErrors.NoRows(_source.Source);
        }

        var wanted = _request.Select(_source.Source, headers, Array.IndexOf(names, times.Name));
        if (rows > Limits.RowsOf(wanted.Length))
        {
            throw Limits.Exceeded(_source.Source, "rows", Limits.RowsOf(wanted.Length));
        }

        var columns = Array.ConvertAll(wanted, column => new FileColumn(headers[column], ReadNumbers(column, rows)));
        _numbers.RequireOneMark(_source.Source);
        var table = WithoutBlankRows(new(_source.Source, _source.Format, names, times, columns, EveryLine(rows)));
        _stamps.NoteDayNumbers(table, _request.Notes);
        return table;
    }

    private RowTimes FindTimes(string[] names)
    {
        var settings = _request.Settings;
        var layout = TableLayout.FromHeader(_source.Source, names, settings, _source.LikelyTimeColumn)
            ?? throw TableLayout.NotFound(_source.Source, [names], settings);
        var cells = _source.Read(layout.Time);
        var ticks = layout.Clock < 0 ? TicksOf(cells, layout.Time) : TicksOf(cells, _source.Read(layout.Clock), layout);
        return new(names[layout.Time], ticks)
        {
            Ends = layout.End < 0 ? null : TicksOf(_source.Read(layout.End), layout.End),
            Stamp = layout.Stamp,
            UtcOffset = (cells as TimeCells)?.UtcOffset ?? _stamps.UtcOffset,
        };
    }

    private long[] TicksOf(Cells cells, int column) =>
        cells switch
        {
            TimeCells times => ToWholeSeconds(times.Ticks),
            NumberCells numbers => TicksOf(numbers.Values, column),
            _ => ParseStamps(cells.Count, row => TextOf(cells, row), column),
        };

    private long[] TicksOf(Cells dates, Cells clocks, TableLayout layout)
    {
        if (dates is not TimeCells { Ticks: var ticks } || clocks is not ClockCells { Ticks: var sinceMidnight })
        {
            return ParseStamps(
                dates.Count,
                row => StampParser.Join(TextOf(dates, row), TextOf(clocks, row)),
                layout.Time
            );
        }

        for (var row = 0; row < ticks.Length; row++)
        {
            ticks[row] = ticks[row] > 0 && sinceMidnight[row] >= 0 ? ticks[row] + sinceMidnight[row] : 0;
        }

        return ToWholeSeconds(ticks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] ToWholeSeconds(long[] ticks)
    {
        for (var row = 0; row < ticks.Length; row++)
        {
            ticks[row] = StampParser.ToWholeSecond(ticks[row]);
        }

        return ticks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long[] TicksOf(double[] numbers, int column)
    {
        var ticks = GC.AllocateUninitializedArray<long>(numbers.Length);
        for (var row = 0; row < ticks.Length; row++)
        {
            ticks[row] = _stamps.FromNumber(numbers[row]);
            if (ticks[row] == 0 && !double.IsNaN(numbers[row]))
            {
                throw NotATime(row, column, TextOf(new NumberCells(numbers), row));
            }
        }

        return ticks;
    }

    private long[] ParseStamps(int rows, Func<int, string> textOf, int column)
    {
        using var stamps = new StampList(_source.Source);
        var lines = new RowLines();
        for (var row = 0; row < rows; row++)
        {
            var text = textOf(row).Trim();
            if (text.Length == 0)
            {
                continue;
            }

            var stamp = _stamps.Parse(text);
            if (!stamp.IsTime)
            {
                throw NotATime(row, column, text);
            }

            stamps.Add(stamp);
            lines.Add(row + 1);
        }

        var settled = stamps.Settle(lines);
        var ticks = new long[rows];
        for (var i = 0; i < settled.Length; i++)
        {
            ticks[lines[i] - 1] = settled[i];
        }

        return ticks;
    }

    private double[] ReadNumbers(int column, int rows)
    {
        _request.Cancellation.ThrowIfCancellationRequested();
        var cells = _source.Read(column);
        var name = _source.Headers[column].Name;
        if (cells.Count != rows)
        {
            throw new InputException(
                $"{_source.Source}: {Wording.Plain(name)} has {Wording.Count(cells.Count, "value")} for "
                    + $"{Wording.Count(rows, "time")}. Each column needs one value for each time."
            );
        }

        if (cells is NumberCells numbers)
        {
            _numbers.RemoveMissingCodes(numbers.Values);
            return numbers.Values;
        }

        var values = new double[rows];
        for (var row = 0; row < rows; row++)
        {
            var text = TextOf(cells, row);
            if (!_numbers.TryParse(text, out values[row]))
            {
                throw CellErrors.NotANumber(_source.Source, row + 1, name, text);
            }
        }

        return values;
    }

    /// <summary>A row with no time is left out if it holds no value either.</summary>
    private FileTable WithoutBlankRows(FileTable table)
    {
        var times = table.Times;
        if (!times.Ticks.Contains(0) && times.Ends?.Contains(0) != true)
        {
            return table;
        }

        var kept = new List<int>();
        for (var row = 0; row < table.RowCount; row++)
        {
            if (times.Ticks[row] != 0 && times.Ends?[row] != 0)
            {
                kept.Add(row);
            }
            else if (Array.Exists(table.Columns, column => !double.IsNaN(column.Values[row])))
            {
                throw CellErrors.NotATime(_source.Source, row + 1, times.Name, "");
            }
        }

        if (kept.Count == 0)
        {
            throw CellErrors.NoRows(_source.Source);
        }

        return table.Only(kept);
    }

    /// <summary>For messages, and for a cell that must be read together with one that is text.</summary>
    private static string TextOf(Cells cells, int row) =>
        cells switch
        {
            TextCells texts => TableRows.Bare(texts.Texts[row]).ToString(),
            NumberCells numbers when !double.IsNaN(numbers.Values[row]) => Invariant($"{numbers.Values[row]}"),
            TimeCells times when times.Ticks[row] > 0 => StampParser.TextOf(times.Ticks[row]),
            ClockCells clocks when clocks.Ticks[row] >= 0 => StampParser.TextOf(clocks.Ticks[row]),
            _ => "",
        };

    private InputException NotATime(int row, int column, string text) =>
        CellErrors.NotATime(_source.Source, row + 1, _source.Headers[column].Name, text);
}
