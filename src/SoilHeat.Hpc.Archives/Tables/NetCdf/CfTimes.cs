namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>Finds a file's time variable, and reads it with its bounds.</summary>
internal static class CfTimes
{
    /// <summary>
    /// The variable that the user named, or else the likeliest with units of time; null if there is none.
    /// </summary>
    public static Variable? Find(NetCdfFile file, SiteSettings settings)
    {
        var series = file.Variables.FindAll(variable => AxisOf(variable) is not null);
        if (settings.TimeColumns.Count > 0)
        {
            return series.Find(variable =>
                variable.Name.Equals(settings.TimeColumns[0], StringComparison.OrdinalIgnoreCase)
            );
        }

        var times = series.FindAll(CfClock.IsTime);
        return times.MaxBy(Likelihood);
    }

    /// <summary>The one dimension along which a variable runs, if there is only one.</summary>
    public static Dimension? AxisOf(Variable variable)
    {
        var running = Array.FindAll(variable.Dimensions, dimension => dimension.Length != 1);
        return running.Length > 1 ? null : running.Concat(variable.Dimensions).FirstOrDefault();
    }

    /// <summary>Whether its cell_methods has "time: point", where further names may stand before the method.</summary>
    public static bool IsAtInstants(Variable variable, string timeAxis)
    {
        var methods = variable.Attributes.Text("cell_methods");
        if (!methods.Contains("point", StringComparison.Ordinal))
        {
            return false;
        }

        var words = methods.Replace(":", ": ").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var time = Array.FindLastIndex(words, word => word == "time:" || word == timeAxis + ":");
        return time >= 0 && Array.Find(words[time..], word => !word.EndsWith(':')) == "point";
    }

    public static RowTimes Read(NetCdfFile file, Variable time)
    {
        if (time.Count > Limits.Steps)
        {
            throw Limits.Exceeded(file.Bytes.Source, "rows", Limits.Steps);
        }

        var clock = new CfClock(file.Bytes.Source, time);
        if (ReadBounds(file, time, clock) is { } intervals)
        {
            return intervals;
        }

        var ticks = clock.ToTicks(CfValues.Read(file, time), time.Type);
        return new(time.Name, ticks) { Stamp = StampOf(file), UtcOffset = clock.UtcOffset };
    }

    // A model's file may also have a reference time of length one.
    private static int Likelihood(Variable variable)
    {
        var runs = variable.Count > 1;
        var isCoordinate = variable.Has(variable.Name);
        var isCalledTime =
            variable.Name.Equals("time", StringComparison.OrdinalIgnoreCase)
            || variable.Attributes.Is("standard_name", "time");
        return (runs ? 4 : 0) + (isCalledTime ? 2 : 0) + (isCoordinate ? 1 : 0);
    }

    private static RowTimes? ReadBounds(NetCdfFile file, Variable time, CfClock timeClock)
    {
        var bounds = file.Find(time.Attributes.Text("bounds"));
        if (bounds is not { IsText: false, Dimensions: [.., { Length: 2 }] } || bounds.Count != 2 * time.Count)
        {
            return null;
        }

        // xarray may write the bounds in other units than the time.
        var clock = CfClock.IsTime(bounds) ? new CfClock(file.Bytes.Source, WithCalendarOf(time, bounds)) : timeClock;
        var edges = clock.ToTicks(CfValues.Read(file, bounds), bounds.Type);
        var starts = new long[edges.Length / 2];
        var ends = new long[starts.Length];
        for (var row = 0; row < starts.Length; row++)
        {
            starts[row] = Math.Min(edges[2 * row], edges[2 * row + 1]);
            ends[row] = clock.EndOf(starts[row], Math.Max(edges[2 * row], edges[2 * row + 1]));
        }

        // Bounds of no width belong to instants, and so do bounds that were never written.
        if (starts.AsSpan().SequenceEqual(ends))
        {
            return null;
        }

        var intervals = new RowTimes(time.Name, starts) { Ends = ends, UtcOffset = clock.UtcOffset };
        var hasSamples = file.Variables.Exists(variable => IsAtInstants(variable, AxisOf(time)!.Name));
        return hasSamples
            ? intervals with
            {
                SampledAt = PlaceWithin(intervals, timeClock.ToTicks(CfValues.Read(file, time), time.Type)),
            }
            : intervals;
    }

    /// <summary>Where the times lie between their bounds, by the first row that has all three.</summary>
    private static Stamp PlaceWithin(RowTimes intervals, long[] times)
    {
        for (var row = 0; row < times.Length; row++)
        {
            var start = intervals.Ticks[row];
            var length = intervals.Ends![row] - start;
            if (times[row] > 0 && start > 0 && length > 0)
            {
                return (Stamp)Math.Clamp(Math.Round(2.0 * (times[row] - start) / length), 0, 2);
            }
        }

        return Stamp.Middle;
    }

    private static Variable WithCalendarOf(Variable time, Variable bounds)
    {
        if (time.Attributes.TryGetValue("calendar", out var calendar))
        {
            bounds.Attributes.TryAdd("calendar", calendar);
        }

        return bounds;
    }

    /// <summary>What a time without bounds marks, where a network has a rule.</summary>
    private static Stamp? StampOf(NetCdfFile file)
    {
        // PLUMBER2 keeps the start of each interval, also for the sites that it took from OzFlux.
        if (file.Variables.Exists(variable => variable.Attributes.ContainsKey("Fluxnet_name")))
        {
            return Stamp.Start;
        }

        var isOzFlux = file.Variables.Exists(variable => variable.Name.EndsWith("_QCFlag", StringComparison.Ordinal));
        var armsComment = file.Globals.Text("averaging_interval_comment");
        if (isOzFlux || armsComment.Contains("the end of", StringComparison.Ordinal))
        {
            return Stamp.End;
        }

        return armsComment.Contains("the beginning of", StringComparison.Ordinal) ? Stamp.Start : null;
    }
}
