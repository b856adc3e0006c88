namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A table that a caller holds in memory. It is read as a file is, and the arrays stay as they are.</summary>
internal sealed class ArrayColumns(
    string name,
    ReadOnlyMemory<DateTime> times,
    ReadOnlyMemory<DateTime> ends,
    ColumnHeader[] headers,
    ReadOnlyMemory<double>[] columns
) : ColumnSource(name)
{
    public override string Format => "arrays";

    public override ColumnHeader[] Headers => headers;

    public override RowTimes ReadTimes()
    {
        if (!ends.IsEmpty && ends.Length != times.Length)
        {
            throw new InputException(
                $"{Source} has {Wording.Count(ends.Length, "end")} for {Wording.Count(times.Length, "time")}. "
                    + "Give one for each time, or none."
            );
        }

        return new("Times", TicksOf(times.Span))
        {
            Ends = ends.IsEmpty ? null : TicksOf(ends.Span),
            UtcOffset = times.Span is [{ Kind: DateTimeKind.Utc }, ..] ? TimeSpan.Zero : null,
        };
    }

    public override Cells Read(int column) => new NumberCells(columns[column].ToArray());

    private long[] TicksOf(ReadOnlySpan<DateTime> stamps)
    {
        var earliest = new DateTime(1000, 1, 1);
        var latest = new DateTime(9999, 1, 1);
        var ticks = GC.AllocateUninitializedArray<long>(stamps.Length);
        for (var row = 0; row < ticks.Length; row++)
        {
            if (stamps[row] < earliest || stamps[row] >= latest)
            {
                throw new InputException(
                    $"{Source}, line {row + 1}: {Wording.Time(stamps[row])} is no station's time. Remove the row."
                );
            }

            ticks[row] = StampParser.ToWholeSecond(stamps[row].Ticks);
        }

        return ticks;
    }
}
