using System.Numerics;
using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// A run of one value where the sensor should have moved. A sound sensor repeats itself too, when little happens or its
/// readings are rounded, but then it also makes shorter runs in the days around, and no jump at the run's ends.
/// </summary>
internal sealed class StuckValues() : Check<SensorSeries>(CheckName)
{
    public const string CheckName = "stuck";

    private const int NeighbourDays = 3;

    public override IEnumerable<Finding> Examine(SensorSeries sensor)
    {
        if (sensor.Time.PerDay < 8)
        {
            yield break;
        }

        var habit = Habit.Of(sensor.Role);
        var stuck = Runs(sensor.Values, sensor.Time.StepsIn(habit.Hours), habit)
            .FindAll(run => IsStuck(sensor, run, habit));
        if (stuck.Count == 0)
        {
            yield break;
        }

        var longest = stuck.MaxBy(run => run.Length)!;
        var value = Invariant($"{sensor.Values[longest.From]:G6} {sensor.Column.Quantity.Unit}");
        var others = stuck.Count > 1 ? $", and on {Wording.Count(stuck.Count - 1, "shorter run")}" : "";
        var reason =
            $"{sensor.Name} is stuck at {value} for {Evidence.Steps([longest], sensor.Time)}{others}. "
            + "Those steps became gaps.";
        yield return Evidence.Removal(sensor, stuck, reason, Evidence.ToKeep(this));
    }

    /// <summary>The runs of three or more equal values that are long or end in a jump.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Stretch> Runs(double[] values, int longRun, Habit habit)
    {
        var runs = new List<Stretch>();
        var from = 0;
        while (from + 2 < values.Length)
        {
            if (from + 2 + Vector<double>.Count <= values.Length && !StartsRun(values, from))
            {
                from += Vector<double>.Count;
                continue;
            }

            var to = EndOfRun(values, from);
            if (to - from >= 3 && (to - from >= longRun || JumpAtEnds(values, from, to, habit) > habit.Jump))
            {
                runs.Add(new(from, to));
            }

            from = to;
        }

        return runs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StartsRun(double[] values, int from)
    {
        var middle = new Vector<double>(values, from + 1);
        var likeBefore = Vector.Equals(middle, new Vector<double>(values, from));
        var likeAfter = Vector.Equals(middle, new Vector<double>(values, from + 2));
        return (likeBefore & likeAfter) != Vector<long>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfRun(double[] values, int from)
    {
        var to = from + 1;
        while (to < values.Length && values[to] == values[from])
        {
            to++;
        }

        return to;
    }

    /// <summary>The larger of the two; 0 if both neighbours are missing.</summary>
    private static double JumpAtEnds(double[] values, int from, int to, Habit habit)
    {
        double Size(double fall) => habit.IsWater ? fall : Math.Abs(fall);
        var before = from > 0 ? Size(values[from - 1] - values[from]) : 0;
        var after = to < values.Length ? Size(values[from] - values[to]) : 0;
        return double.MaxNumber(0, double.MaxNumber(before, after));
    }

    private static bool IsStuck(SensorSeries sensor, Stretch run, Habit habit)
    {
        var values = sensor.Values;
        var day = sensor.Time.PerDay;

        // Snow, freezing and thawing hold soil near 0 °C for days.
        if (sensor.Column.Quantity.Unit == "°C" && Math.Abs(values[run.From]) <= 1)
        {
            return false;
        }

        var before = RangeOf(new Stretch(run.From - day, run.From).Within(values.Length).Of(values));
        var after = RangeOf(new Stretch(run.To, run.To + day).Within(values.Length).Of(values));
        if (habit.IsWater)
        {
            // A probe that is rounded to whole percents is level all winter, and falls when the soil freezes.
            var isFine = RunsNear(values, run, day, day / 4, int.MaxValue) == 0;
            var isLasting =
                run.Length >= sensor.Time.StepsIn(habit.Hours) && Math.Min(before, after) >= habit.DailyRange;
            var falls = run.Length >= day && EndsInJump(values, run, habit, day);
            return (isFine && (isLasting || falls)) || (falls && values[run.From] == 0);
        }

        // A short run needs movement on both sides, since the weather may just have turned calm.
        var movement = run.Length >= 3 * day ? double.MaxNumber(before, after) : double.MinNumber(before, after);
        if (!(movement >= habit.DailyRange))
        {
            return false;
        }

        // Among rounded readings a short run may precede a shower's jump by chance.
        var shorterRuns = RunsNear(values, run, day, Math.Max(2, run.Length / 6), 3 * run.Length / 4);
        var isRounded = shorterRuns >= 3 && RunsNear(values, run, day, run.Length / 3, int.MaxValue) > 0;
        var isLong = run.Length >= sensor.Time.StepsIn(habit.Hours);
        return EndsInJump(values, run, habit, day) ? isLong || !isRounded : run.Length >= 4 && !isRounded;
    }

    private static bool EndsInJump(double[] values, Stretch run, Habit habit, int day)
    {
        var before = Screening.Changes(new Stretch(run.From - day, run.From).Within(values.Length).Of(values)).Mean;
        var after = Screening.Changes(new Stretch(run.To, run.To + day).Within(values.Length).Of(values)).Mean;
        var jump = JumpAtEnds(values, run.From, run.To, habit);
        return jump > habit.Jump && jump > 4 * double.MaxNumber(before, after);
    }

    /// <summary>NaN if no value is known.</summary>
    private static double RangeOf(ReadOnlySpan<double> values)
    {
        var low = double.NaN;
        var high = double.NaN;
        foreach (var value in values)
        {
            low = double.MinNumber(low, value);
            high = double.MaxNumber(high, value);
        }

        return high - low;
    }

    /// <summary>The other runs of some lengths in the days around one.</summary>
    private static int RunsNear(double[] values, Stretch run, int day, int shortest, int longest)
    {
        var near = new Stretch(run.From - NeighbourDays * day, run.To + NeighbourDays * day).Within(values.Length);
        var count = 0;
        var from = near.From;
        while (from < near.To)
        {
            var length = EndOfRun(values, from) - from;
            count += from != run.From && length >= shortest && length <= longest ? 1 : 0;
            from += length;
        }

        return count;
    }

    /// <summary>How a sound sensor of one kind behaves, in its quantity's unit.</summary>
    /// <param name="Hours">A shorter run is suspect only if it ends in a jump.</param>
    /// <param name="Jump">The smallest change that counts as one.</param>
    /// <param name="DailyRange">A sensor that moves less than this in a day may well stand still.</param>
    private sealed record Habit(double Hours, double Jump, double DailyRange)
    {
        /// <summary>Water content can be level for weeks, and rain makes it jump, but only upward.</summary>
        public bool IsWater { get; private init; }

        // Radiation and turbulent fluxes can be level all night.
        public static Habit Of(Role role)
        {
            if (role == Role.Plate)
            {
                return new(3, 5, 10);
            }

            if (role == Role.SoilWater)
            {
                return new(30 * 24, 0.04, 0.002) { IsWater = true };
            }

            return role.Quantity.Unit == "°C" ? new(6, 1, 1) : new(23, double.MaxValue, 20);
        }
    }
}
