using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A column on the site's time axis, in its quantity's unit, NaN where missing or impossible.</summary>
internal sealed record SiteColumn(string Name, Quantity Quantity, string FileUnit, double[] Values)
{
    public ColumnName Parts { get; } = ColumnName.Parse(Name);

    public int Impossible { get; set; }
}

/// <summary>A site's files joined into one record with regular steps.</summary>
internal sealed class SiteTable
{
    private readonly Dictionary<string, SiteColumn> _columns = new(StringComparer.OrdinalIgnoreCase);

    private SiteTable(TimeAxis time, List<FileTable> tables)
    {
        (Time, Names) = (
            time,
            [.. tables.SelectMany(table => table.Layout.Names).Distinct(StringComparer.OrdinalIgnoreCase)]
        );
        Formats = tables.ConvertAll(table =>
            $"{table.File}: {table.Format}; {Wording.Count(table.Lines.Count, "row")}"
        );
    }

    public TimeAxis Time { get; }

    /// <summary>Every column in the files, read or not.</summary>
    public string[] Names { get; }

    public List<string> Formats { get; }

    public IEnumerable<SiteColumn> Columns => _columns.Values;

    public static SiteTable Read(
        SiteFiles site,
        SiteSettings settings,
        Func<string, Quantity?> quantityOf,
        Notes notes,
        CancellationToken cancellation
    )
    {
        var tables = site
            .Files.Select(file =>
                FileTable.Read(file, settings, name => quantityOf(name) is not null, notes, cancellation)
            )
            .ToList();
        var grids = tables.ConvertAll(table => TimeGrid.Of(table, settings, notes));
        var joined = new SiteTable(AxisOf(tables, grids), tables);
        var taken = new bool[joined.Time.Count];
        var (repeated, compared, differing) = (0, 0L, 0L);
        foreach (var (table, grid) in tables.Zip(grids))
        {
            var steps = joined.StepsOf(grid, taken, ref repeated);
            foreach (var column in table.Columns)
            {
                var (overlap, conflicts) = joined.Add(
                    column,
                    steps,
                    quantityOf(column.Name)!,
                    settings,
                    $"{table.File}: {Wording.Plain(column.Name)}"
                );
                (compared, differing) = (compared + overlap, differing + conflicts);
            }

            table.Dispose();
        }

        if (!site.IsNamed && tables.Count > 1 && differing > 20 + compared / 2)
        {
            throw new InputException(
                $"{Wording.List([.. site.Files.Select(file => $"{file}")], 4)} are named as one site but disagree where "
                    + "they overlap. "
                    + "Give each site's `files` in a config, or pass --site NAME if they are one."
            );
        }

        if (compared > 0 || (repeated > 0 && tables.Count == 1))
        {
            notes.AddOnce(
                new(
                    differing > 0,
                    $"{Wording.Count(repeated, "row")} repeat a time"
                        + (
                            differing > 0
                                ? $", and {Wording.Count(differing, "value")} differ; the first was kept. "
                                    + "Check for a clock on daylight saving."
                                : ", with the same values."
                        )
                )
            );
        }

        if (taken.AsSpan().Count(false) is > 0 and var absent)
        {
            notes.Say($"{Wording.Count(absent, "step")} with no row became gaps.");
        }

        return joined;
    }

    public SiteColumn? Find(string name) =>
        _columns.GetValueOrDefault(name) ?? Columns.FirstOrDefault(column => ColumnName.Matches(column.Name, name));

    private static TimeAxis AxisOf(List<FileTable> tables, List<TimeGrid> grids)
    {
        var spans = grids.ConvertAll(grid => Span(grid.Starts));
        var (step, first, last) = (grids[0].Step, spans.Min(span => span.First), spans.Max(span => span.Last));
        if (spans.FindIndex(span => span.Last == 0) is >= 0 and var empty)
        {
            throw new InputException(
                $"{tables[empty].File} has no row on a regular grid of times. Check its time column."
            );
        }

        if (
            Enumerable
                .Range(0, grids.Count)
                .FirstOrDefault(i => grids[i].Step != step || (spans[i].First - spans[0].First) % step != 0)
            is > 0
                and var odd
        )
        {
            string Of(int i) =>
                $"{tables[i].File} has steps of {Wording.Step(new(grids[i].Step))} from {Wording.Time(new(spans[i].First))}";
            throw new InputException($"{Of(0)}, but {Of(odd)}. Process them apart, or average them to one step.");
        }

        var count = (last - first) / step + 1;
        var most = Math.Min(
            Limits.Steps,
            Limits.Values / (1 + tables.SelectMany(table => table.Columns).DistinctBy(column => column.Name).Count())
        );
        return count <= most && last - first <= Limits.Years * 366 * TimeSpan.TicksPerDay
            ? new(new(first), new(step), (int)count)
            : throw new InputException(
                Invariant(
                    $"{tables[0].File}: the record runs from {Wording.Time(new(first))} to {Wording.Time(new(last))}, past the limit of {Limits.Years} years or "
                ) + Invariant($"{most:N0} steps. Look for a mistyped year, or split it.")
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Extent Span(long[] starts)
    {
        var (first, last) = (long.MaxValue, 0L);
        foreach (var start in starts)
        {
            (first, last) = (start > 0 ? Math.Min(first, start) : first, Math.Max(last, start));
        }

        return new(first, last);
    }

    /// <summary>The step of each row, or −1; null if the rows are just the steps, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? StepsOf(TimeGrid grid, bool[] taken, ref int repeated)
    {
        var (steps, origin, perTick) = (new int[grid.Starts.Length], Time.Start.Ticks, 1.0 / grid.Step);
        var isPlain = steps.Length == Time.Count;
        for (var row = 0; row < steps.Length; row++)
        {
            steps[row] = grid.Starts[row] == 0 ? -1 : (int)((grid.Starts[row] - origin) * perTick + 0.5);
            isPlain &= steps[row] == row;
            if (steps[row] >= 0)
            {
                (repeated, taken[steps[row]]) = (repeated + (taken[steps[row]] ? 1 : 0), true);
            }
        }

        return isPlain ? null : steps;
    }

    // Units are settled file by file, since they change with the logger's program.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Overlap, int Conflicts) Add(
        FileColumn source,
        int[]? steps,
        Quantity quantity,
        SiteSettings settings,
        string place
    )
    {
        var values = source.Values.Span;
        var unit = quantity.Convert(values, source.Unit, settings, place);
        var impossible = Screening.RemoveOutside(values, quantity.Low, quantity.High);
        if (!_columns.TryGetValue(source.Name, out var column))
        {
            _columns[source.Name] = column = new(
                source.Name,
                quantity,
                unit,
                GC.AllocateUninitializedArray<double>(Time.Count)
            )
            {
                Impossible = impossible,
            };
            if (steps is null)
            {
                values.CopyTo(column.Values);
                return default;
            }

            Array.Fill(column.Values, double.NaN);
        }
        else
        {
            column.Impossible += impossible;
        }

        steps ??= [.. Enumerable.Range(0, values.Length)];
        var (overlap, conflicts, joined) = (0, 0, column.Values);
        for (var row = 0; row < values.Length; row++)
        {
            if (steps[row] >= 0 && double.IsNaN(joined[steps[row]]))
            {
                joined[steps[row]] = values[row];
            }
            else if (steps[row] >= 0 && !double.IsNaN(values[row]))
            {
                (overlap, conflicts) = (
                    overlap + 1,
                    conflicts
                        + (
                            Math.Abs(joined[steps[row]] - values[row]) > 1e-3 * Math.Max(1, Math.Abs(values[row]))
                                ? 1
                                : 0
                        )
                );
            }
        }

        return (overlap, conflicts);
    }

    private sealed record Extent(long First, long Last);
}
