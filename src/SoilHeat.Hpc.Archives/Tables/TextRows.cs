using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using nietras.SeparatedValues;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Delimited text: AmeriFlux, FLUXNET, TOA5, and whatever a spreadsheet saves.</summary>
internal sealed class TextRows : TableRows
{
    private readonly InputFile _file;
    private readonly TextDecoding _text;
    private readonly SepReader _reader;

    public TextRows(InputFile file, SiteSettings settings)
    {
        var encoding = TextDecoding.Detect(file);
        using var preview = new TextDecoding(file, encoding);
        var lines = new List<string>();

        // Line by line, since a stray quote in a title would swallow the table.
        IEnumerable<string[]> Preview(char separator)
        {
            for (var i = 0; i < lines.Count || (i < Limits.PreambleRows && preview.Peek() >= 0); i++)
            {
                if (i == lines.Count)
                {
                    lines.Add(preview.ReadLine()!);
                }

                yield return Split(lines[i], separator);
            }
        }

        // Commas come late, since they may be decimal marks.
        var (separator, layout) = (default(char), default(TableLayout));
        foreach (var mark in "\t;|, ")
        {
            (separator, layout) = (mark, TableLayout.Find(file, Preview(mark), settings));
            if (layout is not null)
            {
                break;
            }
        }

        Layout = layout ?? throw TableLayout.NotFound(file, lines.Select(line => new[] { line }), settings);
        var kind =
            Layout.IsToa5 ? "Campbell TOA5"
            : Layout.End >= 0 ? "AmeriFlux or FLUXNET"
            : "delimited text";
        Format = $"{kind}, {encoding.WebName}, separated by {(separator == '\t' ? "tabs" : $"'{separator}'")}";
        (_file, _text) = (file, new TextDecoding(file, encoding));
        for (var i = 0; i < Layout.RowsAbove; i++)
        {
            _text.ReadLine();
        }

        _reader = (Options(separator) with { InitialBufferLength = 2 * TextDecoding.Chunk }).From(_text);
    }

    public override string Format { get; }

    public override TableLayout Layout { get; }

    public override long Line
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Layout.RowsAbove + _reader.Current.LineNumberFrom;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override int Next()
    {
        if (!_reader.MoveNext())
        {
            return -1;
        }

        var row = _reader.Current;
        return row.LineNumberToExcl - row.LineNumberFrom > 1 ? CellsOverLines() : row.ColCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override ReadOnlySpan<char> Cell(int column) => Bare(_reader.Current[column].Span);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override FileColumn? ReadNumbers(FileColumn[] columns, NumberParser parser)
    {
        var row = _reader.Current;
        var line = row.Span;
        foreach (var column in columns)
        {
            var cell = row[column.Index].Span;
            var end =
                (
                    (int)Unsafe.ByteOffset(ref MemoryMarshal.GetReference(line), ref MemoryMarshal.GetReference(cell))
                    >> 1
                ) + cell.Length;
            if (
                end >= NumberParser.TailLength
                && parser.TryParsePlain(
                    line.Slice(end - NumberParser.TailLength, NumberParser.TailLength),
                    cell,
                    out var value
                )
            )
            {
                column.Values.Add(value);
            }
            else if (!column.TryAdd(Bare(cell), parser))
            {
                return column;
            }
        }

        return null;
    }

    public override void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    // A quoted remark may run over lines, but not over half a row's worth of separators.
    private int CellsOverLines() =>
        _reader.Current.Span.Count(_reader.Spec.Sep.Separator) < _reader.Current.ColCount + Layout.Names.Length / 2
            ? _reader.Current.ColCount
            : throw new InputException(
                $"{_file}, line {Line}: a quote opens here and takes in the rows below. Remove it or close it."
            );

    private static SepReaderOptions Options(char separator) =>
        new(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };

    private static string[] Split(string line, char separator)
    {
        if (!line.Contains(separator) || line.AsSpan().Count('"') % 2 == 1)
        {
            return [Bare(line).ToString()];
        }

        using var reader = Options(separator).FromText(line);
        reader.MoveNext();
        var cells = new string[reader.Current.ColCount];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = Bare(reader.Current[i].Span).ToString();
        }

        return cells;
    }
}
