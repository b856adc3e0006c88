namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>What a file says of a column.</summary>
/// <param name="Name">As the user would name it.</param>
/// <param name="Unit">As the file spells it; empty if it states none.</param>
internal sealed record ColumnHeader(string Name, string Unit = "")
{
    /// <summary>The file's own words for it, such as netCDF's long_name.</summary>
    public string Description { get; init; } = "";

    /// <summary>The sensor's depth, positive downward, if the file states it.</summary>
    public double? DepthMetres { get; init; }

    /// <summary>Its name in the CF conventions' table.</summary>
    public string StandardName { get; init; } = "";

    /// <summary>The direction that counts as positive, up or down, if the file states it.</summary>
    public string Positive { get; init; } = "";

    /// <summary>Its sign was reversed after reading, because of what the file says.</summary>
    public bool WasReversed { get; init; }

    /// <summary>Where it is from: ARM's datastream, or the variable that PLUMBER2 took it from.</summary>
    public string Origin { get; init; } = "";

    /// <summary>The columns that this one holds the quality flags of, if the file says so.</summary>
    public FlaggedColumns? FlagOf { get; init; }

    /// <summary>Its values are readings at an instant, and no means over the step.</summary>
    public bool IsSample { get; init; }

    /// <summary>The unit is whatever stood in brackets or below the name, which may be a mere remark.</summary>
    public bool MayBeNoUnit { get; init; }

    /// <summary>The file's own name for it, if a number or a sensor's key was added to that.</summary>
    public string? Stem { get; init; }

    /// <summary>It is one of several columns that the file names alike.</summary>
    public bool IsTwin { get; init; }

    /// <summary>The sensor's, if it is NEON's.</summary>
    public NeonPosition? Position { get; init; }

    /// <summary>Takes a lacking unit from the name, as in G (W/m2), and numbers names that stand twice.</summary>
    public static ColumnHeader[] Complete(IEnumerable<ColumnHeader> stated)
    {
        ColumnHeader[] headers = [.. stated];
        var names = ColumnNames.Numbered(Array.ConvertAll(headers, header => header.Name));
        for (var i = 0; i < headers.Length; i++)
        {
            var header = headers[i];
            var unit = header.Unit.Length > 0 ? "" : ColumnName.UnitIn(header.Name);
            header = unit.Length > 0 ? header with { Unit = unit, MayBeNoUnit = true } : header;
            headers[i] =
                names[i] == header.Name ? header : header with { Name = names[i], Stem = header.Name, IsTwin = true };
        }

        return headers;
    }
}

/// <summary>A list that is equal to another with the same headers, so that daily files can share them.</summary>
internal sealed record FlaggedColumns(ColumnHeader[] Headers)
{
    public bool Equals(FlaggedColumns? other) => other is not null && Headers.SequenceEqual(other.Headers);

    public override int GetHashCode() => Headers.Length;
}

/// <summary>One column of numbers, with NaN for missing. Whoever holds it may change the values.</summary>
internal sealed record FileColumn(ColumnHeader Header, double[] Values);

/// <summary>The time of each row.</summary>
/// <param name="Name">The column that they came from, for messages.</param>
/// <param name="Ticks">As <see cref="DateTime.Ticks"/>, on the file's own clock.</param>
internal sealed record RowTimes(string Name, long[] Ticks)
{
    /// <summary>The end of each interval, if the file gives both ends. The ticks are then the starts.</summary>
    public long[]? Ends { get; init; }

    /// <summary>What the file says that a lone stamp marks.</summary>
    public Stamp? Stamp { get; init; }

    /// <summary>Where a sample lies within an interval of which the file gives both ends.</summary>
    public Stamp SampledAt { get; init; } = Archives.Stamp.End;

    /// <summary>Campbell loggers stamp the end of each interval.</summary>
    public bool IsCampbell { get; init; }

    /// <summary>How far the file's clock is ahead of UTC, if the file says so.</summary>
    public TimeSpan? UtcOffset { get; init; }
}

/// <summary>The wanted columns of one file, with their times: what every format comes to.</summary>
/// <param name="Source">The file, for messages.</param>
/// <param name="Format">For inspect.</param>
/// <param name="Headers">Every column in the file, read or not.</param>
/// <param name="Times">One for each row.</param>
/// <param name="Columns">One value for each row.</param>
/// <param name="Lines">Where the rows stand in the file.</param>
internal sealed record FileTable(
    string Source,
    string Format,
    ColumnHeader[] Headers,
    RowTimes Times,
    FileColumn[] Columns,
    RowLines Lines
)
{
    public int RowCount => Times.Ticks.Length;

    /// <summary>A daily file's headers outweigh its values, and are mostly those of the day before.</summary>
    public FileTable SharingHeadersWith(FileTable earlier)
    {
        var known = earlier.Headers.ToHashSet();
        ColumnHeader Shared(ColumnHeader header) => known.TryGetValue(header, out var same) ? same : header;
        return this with
        {
            Headers = Array.ConvertAll(Headers, Shared),
            Columns = Array.ConvertAll(Columns, column => column with { Header = Shared(column.Header) }),
        };
    }

    /// <summary>A table of some of the rows.</summary>
    public FileTable Only(List<int> rows)
    {
        T[] Pick<T>(T[] all) => [.. rows.Select(row => all[row])];
        var lines = new RowLines();
        foreach (var row in rows)
        {
            lines.Add(Lines[row]);
        }

        return this with
        {
            Times = Times with { Ticks = Pick(Times.Ticks), Ends = Times.Ends is null ? null : Pick(Times.Ends) },
            Columns = Array.ConvertAll(Columns, column => column with { Values = Pick(column.Values) }),
            Lines = lines,
        };
    }
}
