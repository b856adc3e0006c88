using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>
/// Refuses rows that would stretch a record out of all proportion, as those of a logger whose clock was reset do.
/// </summary>
internal static class StrayRows
{
    /// <param name="tables">Of one site.</param>
    /// <param name="step">Of the record that they would make, in ticks.</param>
    public static void Refuse(List<PlacedTable> tables, long step)
    {
        var (first, last) = (long.MaxValue, 0L);
        foreach (var (_, grid) in tables)
        {
            first = Math.Min(first, grid.First);
            last = Math.Max(last, grid.Last);
        }

        var steps = (last - first) / step + 1;
        var isShort = steps <= Limits.FewSteps && last - first <= TimeGrid.StrayDistance;
        if (isShort || tables is [{ Grid.Starts: null }])
        {
            return;
        }

        var gaps = GapsBetween([.. tables.SelectMany(BlocksOf)]);
        var widest = gaps.MaxBy(gap => gap.Length);
        if (widest?.Length > Limits.Years * 366 * TimeSpan.TicksPerDay)
        {
            throw Refusal(widest, step, $"{Limits.Years} years");
        }

        if (
            gaps.Find(gap =>
                gap.Length > TimeGrid.StrayDistance && gap.Length / step > Limits.GapStepsPerRow * gap.FewerRows
            ) is
            { } stray
        )
        {
            throw Refusal(stray, step, $"{Wording.Count(Limits.GapStepsPerRow, "step")} for each row beyond a gap");
        }

        if (widest is not null && steps > Math.Max(Limits.FewSteps, Limits.StepsPerRow * widest.AllRows))
        {
            throw Refusal(widest, step, $"{Wording.Count(Limits.StepsPerRow, "step")} for each row of a record");
        }
    }

    /// <summary>Cuts a table wherever its time jumps, either way, by more than a row may stand for.</summary>
    private static List<Block> BlocksOf(PlacedTable placed)
    {
        var (table, grid) = placed;
        if (grid.Starts is not { } starts)
        {
            return
            [
                new(table, 0)
                {
                    First = grid.First,
                    Last = grid.Last,
                    Rows = table.RowCount,
                },
            ];
        }

        var blocks = new List<Block>();
        var near = Limits.StepsPerRow * grid.Step;
        Block? block = null;
        for (var row = 0; row < starts.Length; row++)
        {
            if (starts[row] == 0)
            {
                continue;
            }

            if (block is null || starts[row] < block.First - near || starts[row] > block.Last + near)
            {
                block = new(table, row) { First = starts[row] };
                blocks.Add(block);
            }

            block.First = Math.Min(block.First, starts[row]);
            block.Last = Math.Max(block.Last, starts[row]);
            block.Rows++;
        }

        return blocks;
    }

    private static List<Gap> GapsBetween(List<Block> blocks)
    {
        blocks.Sort((a, b) => a.First.CompareTo(b.First));
        var allRows = blocks.Sum(block => block.Rows);
        var gaps = new List<Gap>();
        var latest = blocks[0];
        var rowsBefore = 0L;
        foreach (var block in blocks)
        {
            if (block.First > latest.Last)
            {
                gaps.Add(new(latest, block, rowsBefore, allRows));
            }

            latest = block.Last > latest.Last ? block : latest;
            rowsBefore += block.Rows;
        }

        return gaps;
    }

    private static InputException Refusal(Gap gap, long step, string limit)
    {
        var (stray, other) = gap.FewerRows == gap.RowsBefore ? (gap.Before, gap.After) : (gap.After, gap.Before);
        return new(
            $"{stray.Place}: {stray.Stamp} is far from {other.Stamp} ({other.Place}). A gap of "
                + $"{Wording.Count(gap.Length / step, "step")} parts {Wording.Count(gap.FewerRows, "row")} from the "
                + $"rest, and the limit is {limit}. Look for a mistyped year or a clock that was reset, and correct or "
                + "remove those rows. If they are right, process them apart."
        );
    }

    /// <summary>Rows that follow one another closely, from a row of a table. Times are in ticks.</summary>
    private sealed record Block(FileTable Table, int FirstRow)
    {
        public long First { get; set; }

        public long Last { get; set; }

        public long Rows { get; set; }

        public string Place => $"{Table.Source}, line {Table.Lines[FirstRow]}";

        public string Stamp => Wording.Time(new(Table.Times.Ticks[FirstRow]));
    }

    private sealed record Gap(Block Before, Block After, long RowsBefore, long AllRows)
    {
        public long Length => After.First - Before.Last;

        public long FewerRows => Math.Min(RowsBefore, AllRows - RowsBefore);
    }
}
