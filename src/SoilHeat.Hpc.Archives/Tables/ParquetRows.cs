using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A Parquet file. A column is unpacked only when one of its cells is asked for.</summary>
internal sealed class ParquetRows : TableRows
{
    private readonly InputFile _file;
    private readonly Stream _stream;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly Array?[] _columns;
    private int _group = -1;
    private int _row;
    private int _rows;
    private long _line;

    public ParquetRows(InputFile file, SiteSettings settings)
    {
        (_file, _stream) = (file, file.OpenSeekable());
        try
        {
            _reader = ParquetReader.CreateAsync(_stream).GetAwaiter().GetResult();
            _fields = [.. _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
            _columns = new Array?[_fields.Length];
            string[] names = [.. _fields.Select(field => field.Name.Trim())];
            Layout = TableLayout.FromHeader(
                file,
                names,
                settings,
                Array.FindIndex(_fields, field => field.ClrType == typeof(DateTime))
            ) ?? throw TableLayout.NotFound(file, [names], settings);
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    public override string Format => "Parquet";

    public override TableLayout Layout { get; }

    public override long Line => _line;

    public override int Next()
    {
        for (_row++, _line++; _row >= _rows; _row = 0)
        {
            if (++_group >= _reader.RowGroupCount)
            {
                return -1;
            }

            var count = _reader.RowGroups[_group].RowCount;
            _rows = count <= Limits.Steps ? (int)count : throw Limits.Exceeded($"{_file}", "rows", Limits.Steps);
            Array.Clear(_columns);
        }

        return _fields.Length;
    }

    public override ReadOnlySpan<char> Cell(int column) =>
        TextOf((_columns[column] ??= Load(_fields[column])).GetValue(_row));

    public override void Dispose() => _stream.Dispose();

    private Array Load(DataField field)
    {
        using var group = _reader.OpenRowGroupReader(_group);
        if (group.GetMetadata(field)?.MetaData?.TotalUncompressedSize > Limits.BytesInMemory)
        {
            throw Limits.Exceeded($"A column of {_file}", "bytes unpacked", Limits.BytesInMemory);
        }

        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[_rows];
            group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return texts;
        }

        var load = typeof(ParquetRows)
            .GetMethod(nameof(LoadValues), BindingFlags.NonPublic | BindingFlags.Instance)!
            .MakeGenericMethod(field.ClrType);
        return (Array)load.Invoke(this, BindingFlags.DoNotWrapExceptions, null, [group, field], null)!;
    }

    private Array LoadValues<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        Array values = field.IsNullable ? new T?[_rows] : new T[_rows];
        var reading = values is T[] plain
            ? group.ReadAsync(field, plain.AsMemory()).AsTask()
            : group.ReadAsync(field, ((T?[])values).AsMemory()).AsTask();
        reading.GetAwaiter().GetResult();
        return values;
    }
}
