namespace SoilHeat.Hpc.Archives.Tables.Campbell;

/// <summary>A Campbell logger's TOB1 or TOB3 file, with the columns of the TOA5 file that it converts to.</summary>
internal sealed class TobColumns : ColumnSource
{
    private const string TimeName = "TIMESTAMP";

    private readonly FileBytes _bytes;
    private readonly TobHeader _header;
    private readonly TableRequest _request;
    private readonly List<RecordRun> _runs;
    private readonly List<(ColumnHeader Header, Func<Cells> Read)> _columns = [];

    public TobColumns(FileBytes bytes, TableRequest request)
        : base(bytes.Source)
    {
        _bytes = bytes;
        _request = request;
        _header = new(bytes);
        var fields = _header.Fields.ToList();
        if (_header.Format == "TOB3")
        {
            var frames = new Tob3Frames(bytes, _header);
            _runs = frames.Runs();
            _columns.Add((new(TimeName, "TS"), () => new TimeCells(Counted(run => run.Ticks, frames.IntervalTicks))));
            _columns.Add((new("RECORD", "RN"), RecordNumbers));
        }
        else
        {
            _runs = Tob1Records();
            var seconds = Take(fields, "SECONDS");
            var nanoseconds = Take(fields, "NANOSECONDS");
            if (seconds is not null)
            {
                _columns.Add((new(TimeName, "TS"), () => Tob1Times(seconds, nanoseconds)));
            }
        }

        if (_runs.Sum(run => run.Count) > Limits.Steps)
        {
            throw Limits.Exceeded(Source, "rows", Limits.Steps);
        }

        foreach (var field in fields)
        {
            _columns.Add((field.Header, () => Read(field)));
        }

        Headers = [.. _columns.Select(column => column.Header)];
    }

    public override string Format => $"Campbell {_header.Format}";

    public override ColumnHeader[] Headers { get; }

    public static FileTable[] Read(InputFile file, TableRequest request)
    {
        using var bytes = new FileBytes(file);
        var tables = ColumnTable.Read(new TobColumns(bytes, request), request);
        return Array.ConvertAll(tables, table => table with { Times = table.Times with { IsCampbell = true } });
    }

    public override Cells Read(int column) => _columns[column].Read();

    private static TobField? Take(List<TobField> fields, string name)
    {
        var field = fields.Find(field => field.Header.Name == name && field.TypeName is "ULONG" or "LONG" or "UINT4");
        fields.RemoveAll(other => other == field);
        return field;
    }

    private Cells Read(TobField field)
    {
        var cells = field.Read(_bytes, _runs, _header.RecordBytes);

        // Some loggers write IEEE8 in the other byte order, which Campbell's own converter also takes as it comes.
        if (field.TypeName == "IEEE8" && Array.Exists(((NumberCells)cells).Values, double.IsSubnormal))
        {
            _request.Notes.Warn(
                $"{Source}: {Wording.Plain(field.Header.Name)} has values below 1e-308, so the logger may have written "
                    + "its bytes in the wrong order. Use the card's TOB3 file, or store the column as IEEE4."
            );
        }

        return cells;
    }

    private List<RecordRun> Tob1Records()
    {
        var (count, leftOver) = Math.DivRem(_bytes.Length - _header.Length, _header.RecordBytes);
        if (leftOver != 0)
        {
            throw _bytes.CutShort($"it ends within record {count + 1}");
        }

        return count == 0 ? [] : [new(_header.Length, count)];
    }

    private TimeCells Tob1Times(TobField secondsField, TobField? nanosecondsField)
    {
        var seconds = ((NumberCells)Read(secondsField)).Values;
        var nanoseconds = nanosecondsField is null
            ? new double[seconds.Length]
            : ((NumberCells)Read(nanosecondsField)).Values;
        var ticks = new long[seconds.Length];
        for (var row = 0; row < ticks.Length; row++)
        {
            if (nanoseconds[row] is < 0 or >= 1e9)
            {
                throw _bytes.Damaged($"record {row + 1} has no possible time");
            }

            ticks[row] = TobField.TicksOf((long)seconds[row], (long)nanoseconds[row]);
        }

        return new(ticks);
    }

    private NumberCells RecordNumbers() =>
        new(Array.ConvertAll(Counted(run => run.Number, 1), number => (double)number));

    /// <summary>For each record, what its frame gives for the first, and so many steps on.</summary>
    private long[] Counted(Func<RecordRun, long> first, long step)
    {
        var values = new long[_runs.Sum(run => run.Count)];
        var row = 0;
        foreach (var run in _runs)
        {
            var start = first(run);
            for (var i = 0; i < run.Count; i++)
            {
                values[row++] = start + i * step;
            }
        }

        return values;
    }
}
