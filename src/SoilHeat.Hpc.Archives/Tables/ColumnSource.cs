namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A column as its format stores it, with one cell for each row. The reader may change the array.</summary>
internal abstract record Cells(int Count);

/// <summary>NaN where the format says that a value is missing. The usual missing codes are removed later.</summary>
internal sealed record NumberCells(double[] Values) : Cells(Values.Length);

/// <summary>Dates with or without a time, as <see cref="DateTime.Ticks"/>; 0 where missing.</summary>
/// <param name="Ticks">On the file's own clock.</param>
/// <param name="UtcOffset">How far that clock is ahead of UTC, if the file says so.</param>
internal sealed record TimeCells(long[] Ticks, TimeSpan? UtcOffset = null) : Cells(Ticks.Length);

/// <summary>Times of day, in ticks since midnight; negative where missing.</summary>
internal sealed record ClockCells(long[] Ticks) : Cells(Ticks.Length);

/// <summary>Text, which may spell numbers or times; null where missing.</summary>
internal sealed record TextCells(string?[] Texts) : Cells(Texts.Length);

/// <summary>A format that stores typed columns. Only those that a run needs are asked for.</summary>
/// <param name="source">The file, for messages.</param>
internal abstract class ColumnSource(string source) : IDisposable
{
    public string Source => source;

    /// <summary>For inspect.</summary>
    public abstract string Format { get; }

    public abstract ColumnHeader[] Headers { get; }

    /// <summary>The column that holds the times if no name gives one away, or −1.</summary>
    public virtual int LikelyTimeColumn => -1;

    /// <summary>The times, if the format itself says where they are. Null has them found among the columns.</summary>
    public virtual RowTimes? ReadTimes() => null;

    /// <param name="column">A position in <see cref="Headers"/>.</param>
    public abstract Cells Read(int column);

    public virtual void Dispose() { }
}
