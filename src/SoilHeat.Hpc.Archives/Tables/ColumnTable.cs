using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Makes a table from a format's typed columns.</summary>
internal sealed class ColumnTable
{
    private readonly ColumnSource _source;
    private readonly TableRequest _request;
    private readonly StampParser _stamps;
    private readonly NumberParser _numbers;
    private readonly Dictionary<int, Cells> _wholeColumns = [];

    private ColumnTable(ColumnSource source, TableRequest request)
    {
        _source = source;
        _request = request;
        _stamps = new(request.Settings);
        _numbers = new(request.Settings);
    }

    /// <summary>Reads the times and the wanted columns, and closes the source.</summary>
    /// <returns>One table, or one for each sensor of a long table.</returns>
    public static FileTable[] Read(ColumnSource source, TableRequest request)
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

    private FileTable[] ReadAll()
    {
        var headers = ColumnHeader.Complete(_source.Headers);
        if (headers.Length > Limits.Columns)
        {
            throw Limits.Exceeded(_source.Source, "columns", Limits.Columns);
        }

        var times = _source.ReadTimes();
        var timeColumns = times is null ? FindTimes() : new(Array.FindIndex(headers, one => one.Name == times.Name));
        times ??= ReadTimes(timeColumns);
        if (times.Ticks.Length == 0)
        {
            throw CellErrors.NoRows(_source.Source);
        }

        var blank = new FileTable(_source.Source, _source.Format, headers, times, [], EveryLine(times.Ticks.Length));
        var keys = RowKeys.Of(_source.Source, headers, _request.Settings);
        var tables = keys is null ? [Filled(blank, timeColumns, null)] : BySensor(blank, timeColumns, keys);
        _numbers.RequireOneMark(_source.Source);
        tables = [.. tables.Select(WithoutBlankRows).Where(table => table.RowCount > 0)];
        if (tables.Length == 0)
        {
            throw CellErrors.NoRows(_source.Source);
        }

        _stamps.NoteDayNumbers(_source.Source, tables[0].Times.Ticks[0], _request.Notes);
        return tables;
    }

    private FileTable[] BySensor(FileTable blank, TimeColumns times, RowKeys keys)
    {
        var cells = Array.ConvertAll(keys.Columns, column => ReadCells(column, blank.RowCount));
        string[] KeyOf(int row) => Array.ConvertAll(cells, column => TextOf(column, row));
        var sensors = Enumerable.Range(0, blank.RowCount).GroupBy(row => string.Join('\n', KeyOf(row))).ToList();
        keys.Require(sensors.ConvertAll(rows => KeyOf(rows.First())));
        var tables = new List<FileTable>();
        foreach (var rows in sensors.Select(sensor => sensor.ToList()))
        {
            var sensor = blank.Only(rows) with { Headers = keys.HeadersFor(KeyOf(rows[0]), times) };
            tables.Add(Filled(sensor, times, new(rows, blank.RowCount)));
        }

        return [.. tables];
    }

    /// <param name="table">With its times, but no columns yet.</param>
    /// <param name="times">Where they came from.</param>
    /// <param name="part">Its rows among the file's; null if it has them all.</param>
    private FileTable Filled(FileTable table, TimeColumns times, Selection? part)
    {
        var wanted = _request.Select(_source.Source, table.Headers, times);
        var rows = part?.Of ?? table.RowCount;
        if (rows > Limits.RowsOf(wanted.Length))
        {
            throw Limits.Exceeded(_source.Source, "rows", Limits.RowsOf(wanted.Length));
        }

        var columns = new List<FileColumn>();
        foreach (var column in wanted)
        {
            var header = table.Headers[column];
            try
            {
                var cells = part is null ? ReadCells(column, rows) : PartOf(column, part);
                columns.Add(new(header, NumbersOf(cells, header, table.Lines)));
            }
            catch (InputException fault) when (!fault.IsDamage)
            {
                _request.GiveUp(header, fault);
            }
        }

        return table with
        {
            Columns = [.. columns],
        };
    }

    private Cells PartOf(int column, Selection part)
    {
        if (!_wholeColumns.TryGetValue(column, out var whole))
        {
            whole = ReadCells(column, part.Of);
            _wholeColumns.Add(column, whole);
        }

        return whole is NumberCells numbers
            ? new NumberCells([.. part.Rows.Select(row => numbers.Values[row])])
            : new TextCells([.. part.Rows.Select(row => TextOf(whole, row))]);
    }

    private TimeColumns FindTimes()
    {
        string Sample(int column) => _source.Read(column) is { Count: > 0 } cells ? TextOf(cells, 0) : "";
        var search = new HeaderSearch(_source.Source, _request.Settings);
        var names = Array.ConvertAll(_source.Headers, header => header.Name);
        return search.TimesOf(names, [], Sample, _source.LikelyTimeColumn) ?? throw search.NotFound([names]);
    }

    private RowTimes ReadTimes(TimeColumns columns)
    {
        var names = Array.ConvertAll(_source.Headers, header => header.Name);
        var cells = _source.Read(columns.First);
        var times = columns.Parts is { } parts
            ? FromParts(parts, cells, names)
            : new(names[columns.First], TicksOf(cells, columns));
        return times with
        {
            Ends = columns.End < 0 ? null : TicksOf(_source.Read(columns.End), columns.End),
            Stamp = columns.Stamp ?? times.Stamp,
            UtcOffset = (cells as TimeCells)?.UtcOffset ?? _stamps.UtcOffset ?? columns.UtcOffsetIn(names, []),
        };
    }

    private RowTimes FromParts(TimeParts parts, Cells first, string[] names)
    {
        double[] Numbers(int column)
        {
            var cells = ReadCells(column, first.Count);
            return (cells as NumberCells)?.Values
                ?? [.. Enumerable.Range(0, cells.Count).Select(row => PartTimes.Parse(TextOf(cells, row), _numbers))];
        }

        var dates = parts.HasDates ? TicksOf(first, parts.First) : null;
        return new PartTimes(_source.Source, names, parts, Numbers, EveryLine(first.Count)).Join(dates, _request.Notes);
    }

    private long[] TicksOf(Cells cells, int column) =>
        cells switch
        {
            TimeCells times => ToWholeSeconds(times.Ticks),
            NumberCells numbers => TicksOf(numbers.Values, column),
            _ => ParseStamps(cells.Count, row => TextOf(cells, row), column),
        };

    private long[] TicksOf(Cells dates, TimeColumns columns)
    {
        if (columns.Clock < 0)
        {
            return TicksOf(dates, columns.First);
        }

        var clocks = ReadCells(columns.Clock, dates.Count);
        if (dates is not TimeCells { Ticks: var ticks } || clocks is not ClockCells { Ticks: var sinceMidnight })
        {
            return ParseStamps(
                dates.Count,
                row => StampParser.Join(TextOf(dates, row), TextOf(clocks, row)),
                columns.First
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

    private Cells ReadCells(int column, int rows)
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

        return cells;
    }

    private double[] NumbersOf(Cells cells, ColumnHeader header, RowLines lines)
    {
        if (cells is NumberCells numbers)
        {
            _numbers.RemoveMissingCodes(numbers.Values);
            return numbers.Values;
        }

        var parser = _request.ParserOf(header, _numbers);
        var values = new double[cells.Count];
        for (var row = 0; row < values.Length; row++)
        {
            var text = TextOf(cells, row);
            if (!parser.TryParse(text, out values[row]))
            {
                throw CellErrors.NotANumber(_source.Source, lines[row], header.Name, text);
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
                throw CellErrors.NotATime(_source.Source, table.Lines[row], times.Name, "");
            }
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

    /// <summary>Some rows out of so many.</summary>
    private sealed record Selection(List<int> Rows, int Of);
}
