using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>One column as the file has it, with NaN for missing.</summary>
internal sealed record FileColumn(int Index, string Name, string Unit, PooledList<double> Values)
{
    /// <summary>False if the cell is no number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public bool TryAdd(ReadOnlySpan<char> cell, NumberParser parser)
    {
        var isNumber = parser.TryParse(cell, out var value);
        Values.Add(value);
        return isNumber;
    }
}

/// <summary>The wanted columns of one file, row by row, with their times.</summary>
internal sealed class FileTable : IDisposable
{
    private readonly TableRows _rows;
    private readonly StampParser _stamps;
    private readonly NumberParser _numbers;
    private readonly StampColumn _times;
    private readonly StampColumn _ends;
    private (int Count, long First) _ragged;

    private FileTable(InputFile file, TableRows rows, SiteSettings settings, Func<string, bool> wanted)
    {
        (File, _rows, Format, Layout) = (file, rows, rows.Format, rows.Layout);
        (_stamps, _numbers, _times, _ends) = (new(settings), new(settings), new(file), new(file));
        Columns =
        [
            .. Layout
                .Names.Index()
                .Where(column => column.Index != Layout.Time && wanted(column.Item))
                .Select(column => new FileColumn(
                    column.Index,
                    column.Item,
                    Layout.Units.ElementAtOrDefault(column.Index) is { Length: > 0 } unit
                        ? unit
                        : ColumnName.UnitIn(column.Item),
                    new()
                )),
        ];
        if (
            Columns
                .GroupBy(column => column.Name, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
        {
            throw new InputException($"{file} has two columns named {Wording.Quote(twice.Key)}. Rename one.");
        }
    }

    public InputFile File { get; }

    public string Format { get; }

    public TableLayout Layout { get; }

    public FileColumn[] Columns { get; }

    public PooledList<int> Lines { get; } = new();

    public PooledList<long> Times { get; private set; } = new();

    /// <summary>Empty unless the file gives both ends of each interval.</summary>
    public PooledList<long> Ends { get; private set; } = new();

    public static FileTable Read(
        InputFile file,
        SiteSettings settings,
        Func<string, bool> wanted,
        Notes notes,
        CancellationToken cancellation
    )
    {
        try
        {
            using var rows = TableRows.Open(file, settings);
            var table = new FileTable(file, rows, settings, wanted);
            table.ReadAll(cancellation);
            table.Finish(notes);
            return table;
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{file} does not exist. Check the path.", failure);
        }
        catch (Exception failure) when (failure is not (InputException or OperationCanceledException))
        {
            // The libraries that unpack files throw exceptions of every kind on damaged ones.
            throw new InputException(
                $"{file} cannot be read: {Wording.Plain(failure.Message)} Check that it is whole, and is what its name says.",
                failure
            );
        }
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>([Lines, _times, _ends, .. Columns.Select(column => column.Values)], list =>
            list.Dispose()
        );

    // The loop is compiled for the sealed class, so that text needs no virtual call per cell.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadAll(CancellationToken cancellation)
    {
        if (_rows is TextRows text)
        {
            ReadRows(text, cancellation);
        }
        else
        {
            ReadOtherRows(cancellation);
        }
    }

    private void ReadOtherRows(CancellationToken cancellation) => ReadRows(_rows, cancellation);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadRows(TableRows rows, CancellationToken cancellation)
    {
        var (width, most) = (Layout.Names.Length, Math.Min(Limits.Steps, Limits.Values / (Columns.Length + 1)));
        for (int cells, count = 0; (cells = rows.Next()) >= 0; )
        {
            cancellation.ThrowIfCancellationRequested();
            if (++count > most)
            {
                throw Limits.Exceeded(File.ToString(), "rows", most);
            }

            var time =
                cells <= Math.Max(Layout.Time, Layout.Clock)
                    ? default
                    : _stamps.Parse(Layout.Clock < 0 ? rows.Cell(Layout.Time) : Joined());
            if (!time.IsTime || cells < width || (cells > width && HasExtra(cells)))
            {
                PassOver(cells, time.IsTime);
                continue;
            }

            _times.Add(time);
            Lines.Add((int)rows.Line);
            if (Layout.End >= 0)
            {
                _ends.Add(
                    _stamps.Parse(rows.Cell(Layout.End)) is { IsTime: true } end ? end : throw NotATime(Layout.End)
                );
            }

            if (rows.ReadNumbers(Columns, _numbers) is { } wrong)
            {
                throw NotANumber(wrong);
            }
        }
    }

    // A workbook gives a date with a midnight of its own.
    private string Joined()
    {
        var date = _rows.Cell(Layout.Time).ToString();
        return $"{(date.EndsWith(" 00:00:00", StringComparison.Ordinal) ? date[..^9] : date)} {_rows.Cell(Layout.Clock)}";
    }

    private bool HasExtra(int cells)
    {
        var extra = Layout.Names.Length;
        while (extra < cells && _rows.Cell(extra).IsEmpty)
        {
            extra++;
        }

        return extra < cells;
    }

    private bool AnyCell(int from, int to, Func<string, bool> test) =>
        Enumerable.Range(from, to - from).Any(i => test(_rows.Cell(i).ToString()));

    // Blank rows, comments, and the headers of files that were joined end to end hold no data.
    private void PassOver(int cells, bool hasTime)
    {
        if (!hasTime && ((cells == 1 && _rows.Cell(0).IsEmpty) || _rows.Cell(0) is ['#', ..] or "TOA5"))
        {
            return;
        }

        if (!hasTime && !AnyCell(0, cells, cell => cell is [>= '0' and <= '9', ..] || NumberParser.IsNumber(cell)))
        {
            var isHeader = AnyCell(0, cells, cell => ColumnName.Matches(cell, Layout.Names[Layout.Time]));
            if (
                isHeader
                && (
                    cells < Layout.Names.Length
                    || Array.Exists(Columns, column =>
                        !ColumnName.Matches(_rows.Cell(column.Index).ToString(), column.Name)
                    )
                )
            )
            {
                throw new InputException(
                    $"{File}, line {_rows.Line}: a new header with other columns starts here. "
                        + "Split the file at this line, and pass both parts."
                );
            }

            return;
        }

        _ragged =
            !hasTime && cells >= Layout.Names.Length
                ? throw NotATime(Layout.Time)
                : (_ragged.Count + 1, _ragged.Count == 0 ? _rows.Line : _ragged.First);
    }

    private void Finish(Notes notes)
    {
        var ragged =
            $"{File}: {Wording.Count(_ragged.Count, "row")} with more or fewer cells than the header's "
            + $"{Layout.Names.Length}, first at line {_ragged.First}";
        var problem =
            _ragged.Count > 1 + Lines.Count / 50 ? $"{ragged}. Check the header, the separator and any decimal commas."
            : Lines.Count == 0 ? $"{File} has a header but no whole row of data."
            : _numbers.HasMixedMarks
                ? $"{File} has numbers with both '.' and ',', so one may mark thousands. "
                    + "Export it again without thousands separators."
            : null;
        (Times, Ends) = problem is null
            ? (_times.Settle(Lines), _ends.Settle(Lines))
            : throw new InputException(problem);
        if (_ragged.Count > 0)
        {
            notes.Warn($"{ragged}; left out.");
        }

        if (_stamps.SawSerial)
        {
            notes.Warn(
                $"{File}: the times were read as spreadsheet day numbers, the first as {Wording.Time(new(Times[0]))}. "
                    + "If that is wrong, pass --time-format."
            );
        }
    }

    private InputException NotANumber(FileColumn column) =>
        new(
            $"{File}, line {_rows.Line}: "
                + $"{Wording.Plain(column.Name)} is {Wording.Quote(_rows.Cell(column.Index))}, which is not a number. "
                + "Correct it or, if it marks a missing value, pass it to --missing."
        );

    private InputException NotATime(int column)
    {
        var text = column == Layout.Time && Layout.Clock >= 0 ? Joined() : _rows.Cell(column).ToString();
        var way =
            text.Contains("E+", StringComparison.OrdinalIgnoreCase)
                ? "A spreadsheet has rounded the stamps away; go back to the original file."
            : text.Length == 6 && text.All(char.IsAsciiDigit)
                ? "Monthly rows cannot be used; steps run from one minute to one day."
            : "Correct or remove the row. For another spelling pass --time-format, or --date-order if years have two digits.";
        return new(
            $"{File}, line {_rows.Line}: "
                + $"{Wording.Plain(Layout.Names[column])} is {Wording.Quote(text)}, which is not a date and time. {way}"
        );
    }
}
