using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SoilHeat.Hpc.Archives.Writing;

/// <summary>One column of a result table.</summary>
internal abstract class Column(string name, int count)
{
    /// <summary>Room for any cell that is not text.</summary>
    public const int NumberWidth = 32;

    public string Name => name;

    public int Count => count;

    /// <summary>The most bytes that a cell takes in CSV.</summary>
    public virtual int Width => NumberWidth;

    /// <summary>Writes a cell as CSV, and returns its length.</summary>
    public abstract int Format(int row, Span<byte> to);

    protected static int Missing(Span<byte> to)
    {
        "-9999"u8.CopyTo(to);
        return 5;
    }
}

/// <summary>Numbers, NaN where missing, with a fixed number of decimals or else with nine significant digits.</summary>
internal sealed class NumberColumn(string name, double[] values, int? decimals = null) : Column(name, values.Length)
{
    private readonly double _scale = Math.Pow(10, decimals ?? 0);
    private readonly int _decimals = decimals ?? -1;

    public double[] Values => values;

    public int? Decimals => _decimals < 0 ? null : _decimals;

    /// <summary>Counts and flags, which Parquet stores as integers.</summary>
    public bool IsWhole { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Format(int row, Span<byte> to)
    {
        var scaled = Math.Round(Math.Abs(values[row]) * _scale, MidpointRounding.ToEven);
        if (_decimals < 0 || !(scaled < 1e18))
        {
            return !double.IsFinite(values[row]) ? Missing(to)
                : values[row].TryFormat(to, out var written, _decimals < 0 ? "G9" : "R", CultureInfo.InvariantCulture) ? written : 0;
        }

        // From the right, since the runtime's own formatting takes ten times as long as the kernels.
        var (digits, at) = ((ulong)scaled, NumberWidth);
        for (var place = 0; place <= _decimals || digits > 0; place++)
        {
            if (place == _decimals && place > 0)
            {
                to[--at] = (byte)'.';
            }

            (digits, var digit) = Math.DivRem(digits, 10);
            to[--at] = (byte)('0' + digit);
        }

        if (values[row] < 0 && scaled > 0)
        {
            to[--at] = (byte)'-';
        }

        to[at..NumberWidth].CopyTo(to);
        return NumberWidth - at;
    }
}

/// <summary>AmeriFlux's YYYYMMDDHHMM, with seconds if the axis needs them. It formats for one thread at a time.</summary>
internal sealed class StampColumn(string name, TimeAxis time, int offset) : Column(name, time.Count)
{
    private readonly bool _seconds = (time.Start.Ticks % TimeSpan.TicksPerMinute | time.Step.Ticks % TimeSpan.TicksPerMinute) != 0;
    private long _day = -1;
    private long _date;

    public static Column[] Both(TimeAxis time) => [new StampColumn("TIMESTAMP_START", time, 0), new StampColumn("TIMESTAMP_END", time, 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long ValueAt(int row)
    {
        var (day, second) = Math.DivRem((time.Start.Ticks + time.Step.Ticks * (row + offset)) / TimeSpan.TicksPerSecond, 86400);
        if (day != _day)
        {
            var date = DateOnly.FromDayNumber((int)day);
            (_day, _date) = (day, date.Year * 10000 + date.Month * 100 + date.Day);
        }

        var minutes = _date * 10000 + second / 3600 * 100 + second / 60 % 60;
        return _seconds ? minutes * 100 + second % 60 : minutes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Format(int row, Span<byte> to) => System.Buffers.Text.Utf8Formatter.TryFormat(ValueAt(row), to, out var written) ? written : 0;
}

internal sealed class TextColumn(string name, string[] values) : Column(name, values.Length)
{
    public string[] Values => values;

    public override int Width { get; } = 3 * values.Select(text => text.Length).DefaultIfEmpty().Max() + 3;

    /// <summary>An apostrophe keeps a spreadsheet from running the text as a formula.</summary>
    public static string Escape(string text)
    {
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.Any(c => c is ',' or ';' or '"' or < ' ') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    public override int Format(int row, Span<byte> to) => Encoding.UTF8.GetBytes(Escape(values[row]), to);
}
