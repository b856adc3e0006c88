using System.Buffers;
using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A Parquet file. A column is unpacked only when it is asked for.</summary>
internal sealed class ParquetColumns : ColumnSource
{
    private readonly Stream _stream;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly int _rows;

    public ParquetColumns(InputFile file)
        : base(file.ToString())
    {
        _stream = file.OpenSeekable();
        try
        {
            _reader = ParquetReader.CreateAsync(_stream).GetAwaiter().GetResult();
            _fields = [.. _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
            Headers = Array.ConvertAll(_fields, field => new ColumnHeader(field.Name.Trim()));
            _rows = CountRows();
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    /// <summary>Turns the values that are present into cells, one for one.</summary>
    private delegate void Conversion<TStored, TCell>(ReadOnlySpan<TStored> stored, Span<TCell> cells);

    public override string Format => "Parquet";

    public override ColumnHeader[] Headers { get; }

    public override int LikelyTimeColumn => Array.FindIndex(_fields, one => one.ClrType == typeof(DateTime));

    public override Cells Read(int column)
    {
        var field = _fields[column];
        return field.ClrType.Name switch
        {
            nameof(Double) => Numbers<double>(field),
            nameof(Single) => new NumberCells(Load<float, double>(field, Widen, double.NaN)),
            nameof(Decimal) => Numbers<decimal>(field),
            nameof(Int64) => Numbers<long>(field),
            nameof(Int32) => Numbers<int>(field),
            nameof(Int16) => Numbers<short>(field),
            nameof(SByte) => Numbers<sbyte>(field),
            nameof(UInt64) => Numbers<ulong>(field),
            nameof(UInt32) => Numbers<uint>(field),
            nameof(UInt16) => Numbers<ushort>(field),
            nameof(Byte) => Numbers<byte>(field),
            nameof(DateTime) => new TimeCells(Load(field, Each((DateTime time) => time.Ticks), 0)),
            nameof(DateOnly) => new TimeCells(Load(field, Each((DateOnly day) => day.ToDateTime(default).Ticks), 0)),
            nameof(TimeOnly) => new ClockCells(Load(field, Each((TimeOnly time) => time.Ticks), -1)),
            nameof(TimeSpan) => new ClockCells(Load(field, Each((TimeSpan time) => time.Ticks), -1)),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => Texts(field),
            _ => Other(field),
        };
    }

    public override void Dispose()
    {
        _stream.Dispose();
        base.Dispose();
    }

    private static Conversion<TStored, TCell> Each<TStored, TCell>(Func<TStored, TCell> convert) =>
        (stored, cells) =>
        {
            for (var i = 0; i < stored.Length; i++)
            {
                cells[i] = convert(stored[i]);
            }
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<float> stored, Span<double> cells)
    {
        for (var i = 0; i < stored.Length; i++)
        {
            cells[i] = Singles.Widen(stored[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToDoubles<T>(ReadOnlySpan<T> stored, Span<double> cells)
        where T : INumberBase<T>
    {
        for (var i = 0; i < stored.Length; i++)
        {
            cells[i] = double.CreateTruncating(stored[i]);
        }
    }

    /// <summary>Moves the cells that are present, which come packed at the start, to their rows.</summary>
    private static void SpreadOut<TCell>(Span<TCell> cells, ReadOnlySpan<int> isPresent, int present, TCell missing)
    {
        for (var end = cells.Length; end > present; )
        {
            var runStart = isPresent[..end].LastIndexOf(0) + 1;
            present -= end - runStart;
            cells.Slice(present, end - runStart).CopyTo(cells[runStart..]);
            end = isPresent[..runStart].LastIndexOfAnyExcept(0) + 1;
            cells[end..runStart].Fill(missing);
        }
    }

    private int CountRows()
    {
        var rows = 0L;
        foreach (var group in _reader.RowGroups)
        {
            rows += Math.Clamp(group.RowCount, 0, int.MaxValue);
        }

        if (rows > Limits.Steps)
        {
            throw Limits.Exceeded(Source, "rows", Limits.Steps);
        }

        return (int)rows;
    }

    private NumberCells Numbers<T>(DataField field)
        where T : struct, INumberBase<T> => new(Load<T, double>(field, ToDoubles, double.NaN));

    private TCell[] Load<TStored, TCell>(DataField field, Conversion<TStored, TCell> convert, TCell missing)
        where TStored : struct
    {
        var cells = GC.AllocateUninitializedArray<TCell>(_rows);
        foreach (var (group, first, rows) in GroupsOf(field))
        {
            var stored = ArrayPool<TStored>.Shared.Rent(rows);
            var isPresent = ArrayPool<int>.Shared.Rent(rows);

            // What a damaged file leaves unwritten must not be another file's values.
            Array.Clear(stored, 0, rows);
            Array.Clear(isPresent, 0, rows);
            var levels = field.IsNullable ? isPresent.AsMemory(0, rows) : default(Memory<int>?);
            group
                .ReadRawAsync(field, stored.AsMemory(0, rows), levels, null, default)
                .AsTask()
                .GetAwaiter()
                .GetResult();
            var present = field.IsNullable ? rows - isPresent.AsSpan(0, rows).Count(0) : rows;
            convert(stored.AsSpan(0, present), cells.AsSpan(first, rows));
            SpreadOut(cells.AsSpan(first, rows), isPresent, present, missing);
            ArrayPool<TStored>.Shared.Return(stored);
            ArrayPool<int>.Shared.Return(isPresent);
        }

        return cells;
    }

    private TextCells Texts(DataField field)
    {
        var texts = new string?[_rows];
        foreach (var (group, first, rows) in GroupsOf(field))
        {
            group.ReadAsync(field, texts.AsMemory(first, rows)).AsTask().GetAwaiter().GetResult();
        }

        return new(texts);
    }

    /// <summary>Any other type is no number and no time, and is spelt out for the message that says so.</summary>
    private TextCells Other(DataField field)
    {
        var spell = typeof(ParquetColumns)
            .GetMethod(nameof(Spell), BindingFlags.NonPublic | BindingFlags.Instance)!
            .MakeGenericMethod(field.ClrType);
        return (TextCells)spell.Invoke(this, BindingFlags.DoNotWrapExceptions, null, [field], null)!;
    }

    private TextCells Spell<T>(DataField field)
        where T : struct => new(Load(field, Each<T, string?>(value => Invariant($"{value}")), null));

    private IEnumerable<(ParquetRowGroupReader Group, int First, int Rows)> GroupsOf(DataField field)
    {
        var first = 0;
        for (var index = 0; index < _reader.RowGroupCount; index++)
        {
            using var group = _reader.OpenRowGroupReader(index);
            if (group.GetMetadata(field)?.MetaData?.TotalUncompressedSize > Limits.BytesInMemory)
            {
                throw Limits.Exceeded($"A column of {Source}", "bytes unpacked", Limits.BytesInMemory);
            }

            if (group.RowCount > 0)
            {
                yield return (group, first, (int)group.RowCount);
                first += (int)group.RowCount;
            }
        }
    }
}
