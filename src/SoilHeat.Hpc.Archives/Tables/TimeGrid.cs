using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>The regular steps that a file's rows fall on.</summary>
/// <param name="Step">In ticks.</param>
/// <param name="Starts">The start of each row's interval, in ticks; 0 for a row that is off the grid.</param>
internal sealed record TimeGrid(long Step, long[] Starts)
{
    public static TimeGrid Of(FileTable table, SiteSettings settings, Notes notes)
    {
        var times = table.Times.Span.ToArray();
        var unsorted = Backsteps(times);
        if (unsorted > 0)
        {
            notes.Say($"{table.File}: time runs backwards at {Wording.Count(unsorted, "row")}; the rows were sorted.");
            Array.Sort(times);
        }

        RefuseStrays(table, times);
        var step = StepOf(table, times);
        var phase = Commonest(times.Length, i => Rounded(times[i] % step, step) % step);
        var shift = step * (int)StampOf(table, settings, step, phase, notes) / 2;
        if (table.Ends.Count == 0 && CoarserRun(times, step) is >= 0 and var run)
        {
            notes.Warn(
                $"{table.File}: rows come less often from {Wording.Time(new(times[run]))}. "
                    + "If the step changed there, split the file, or that part is mistimed."
            );
        }

        var grid = new TimeGrid(step, times);
        var (off, moved) = grid.Place(table, phase, shift);
        if (off > 0)
        {
            var found =
                $"{table.File}: {Wording.Count(off, "row")} off the grid of {Wording.Step(new(step))}, first at line "
                + $"{table.Lines[Array.IndexOf(grid.Starts, 0)]}";
            notes.Warn(
                off <= 2 + times.Length / 20
                    ? $"{found}; left out."
                    : throw new InputException($"{found}. If the step or the clock changed, split the file there.")
            );
        }

        if (moved > 0)
        {
            notes.Say(
                $"{table.File}: {Wording.Count(moved, "stamp")} within a tenth of a step of the grid, moved onto it."
            );
        }

        return grid;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Backsteps(long[] times)
    {
        var count = 0;
        for (var i = 1; i < times.Length; i++)
        {
            count += times[i] < times[i - 1] ? 1 : 0;
        }

        return count;
    }

    // A mistyped year leaves a row or two far from all the others.
    private static void RefuseStrays(FileTable table, long[] sorted)
    {
        for (var few = 1; few <= 3 && sorted.Length > 4 * few; few++)
        {
            var stray =
                sorted[few] - sorted[few - 1] > 300 * TimeSpan.TicksPerDay ? sorted[0]
                : sorted[^few] - sorted[^(few + 1)] > 300 * TimeSpan.TicksPerDay ? sorted[^1]
                : 0;
            if (stray > 0)
            {
                throw new InputException(
                    $"{table.File}, line {table.Lines[table.Times.Span.IndexOf(stray)]}: "
                        + $"{Wording.Time(new(stray))} is far from the other rows. Correct its year or remove it."
                );
            }
        }
    }

    private static long StepOf(FileTable table, long[] sorted)
    {
        var step =
            table.Ends.Count > 0
                ? Commonest(sorted.Length, i => table.Ends[i] - table.Times[i])
                : Commonest(sorted.Length - 1, i => sorted[i + 1] - sorted[i], skip: 0);

        // Clocks jitter by seconds, and some files end an interval at 29:59.
        step = Rounded(step, step);
        return step is >= TimeSpan.TicksPerMinute and <= TimeSpan.TicksPerDay
            ? step
            : throw new InputException(
                step <= 0
                    ? $"{table.File} has too few distinct times to show its step. "
                        + "Check the time column, or name it with --time-column."
                    : $"{table.File} has a step of {Wording.Step(new(step))}; it must be from one minute to one day. "
                        + "Average the record, or check --time-column and --date-order."
            );
    }

    /// <summary>To the minute, if that moves it by less than a tenth of a step and at most a few seconds.</summary>
    private static long Rounded(long ticks, long step)
    {
        var minutes = (ticks + TimeSpan.TicksPerMinute / 2) / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute;
        return Math.Abs(minutes - ticks) <= Math.Min(step / 10, 15 * TimeSpan.TicksPerSecond) ? minutes : ticks;
    }

    // The commonest of an even sample of rows.
    private static long Commonest(int count, Func<int, long> valueOf, long skip = -1)
    {
        var tally = new Dictionary<long, int>();
        var (best, most) = (0L, 0);
        for (var i = 0; i < count; i += 1 + count / 2000 * 2)
        {
            var value = valueOf(i);
            var seen = value == skip ? 0 : ++CollectionsMarshal.GetValueRefOrAddDefault(tally, value, out _);
            (best, most) = seen > most || (seen == most && seen > 0 && value < best) ? (value, seen) : (best, most);
        }

        return best == 0 && skip == 0 && count > 2000
            ? Enumerable.Range(0, count).Select(valueOf).Where(value => value > 0).DefaultIfEmpty().Min()
            : best;
    }

    private static Stamp StampOf(FileTable table, SiteSettings settings, long step, long phase, Notes notes)
    {
        if (table.Ends.Count > 0 || (settings.Stamp ?? table.Layout.Stamp) is not null)
        {
            return table.Ends.Count > 0 ? Stamp.Start : (settings.Stamp ?? table.Layout.Stamp)!.Value;
        }

        var (stamp, reading, certain) =
            table.Layout.IsToa5 ? (Stamp.End, "the end of each interval, as Campbell loggers write them", true)
            : phase == step / 2 ? (Stamp.Middle, "the middle of each interval, since they fall on half steps", false)
            : step == TimeSpan.TicksPerDay && phase == 0 ? (Stamp.Start, "the day that each row covers", true)
            : (Stamp.End, "the end of each interval, which the file does not say", false);
        notes.AddOnce(
            new(
                !certain,
                $"The stamps in {Wording.Plain(table.Layout.Names[table.Layout.Time])} were read as {reading}. "
                    + "--stamp start, middle or end settles it."
            )
        );
        return stamp;
    }

    private static int CoarserRun(long[] sorted, long step)
    {
        for (int i = 2, run = 0; i < sorted.Length; i++)
        {
            var gap = sorted[i] - sorted[i - 1];
            if ((run = gap > step && gap == sorted[i - 1] - sorted[i - 2] ? run + 1 : 0) == 12)
            {
                return i - 13;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Off, int Moved) Place(FileTable table, long phase, long shift)
    {
        var (off, moved, nearest, slack) = (0, 0, 0L, Step / 10);
        ReadOnlySpan<long> times = table.Times.Span,
            ends = table.Ends.Span;
        for (var i = 0; i < times.Length; i++)
        {
            var time = times[i];
            nearest = time == nearest + Step ? time : (time - phase + Step / 2) / Step * Step + phase;
            var fits =
                Math.Abs(time - nearest) <= slack && (ends.IsEmpty || Math.Abs(ends[i] - nearest - Step) <= slack);
            (Starts[i], off, moved) = fits
                ? (nearest - shift, off, moved + (time == nearest ? 0 : 1))
                : (0, off + 1, moved);
        }

        return (off, moved);
    }
}
