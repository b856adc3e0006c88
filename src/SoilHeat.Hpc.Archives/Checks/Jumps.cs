namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// Soil smooths what reaches a plate, so a sudden jump comes from the sensor or from running water, and an inversion
/// magnifies it. One that soon comes back is a pulse and becomes a gap. Otherwise the jump is doubtful, and so is the
/// stretch that it starts or ends.
/// </summary>
internal sealed class Jumps() : Check<PlateGroup>("jumps")
{
    // W/m².
    private const double MinJump = 10;

    // A jump stands out if few steps of the day before and after reach a sixth of it. Other jumps of the same
    // fault may, so it also stands out if only some reach a twelfth.
    private const double Prominence = 6;
    private const double FewSteps = 0.04;
    private const double SomeSteps = 0.16;

    private const int MaxOffsetDays = 30;
    private const int MaxLoneDays = 3;

    public override IEnumerable<Finding> Examine(PlateGroup group)
    {
        var time = group.Period.Time;
        if (time.Step > TimeSpan.FromHours(1) || group.Period.Settings.SpikeLimit == 0)
        {
            yield break;
        }

        foreach (var plate in group.Plates)
        {
            var values = plate.Values;
            var (pulses, jumps) = Find(values, time);
            var doubtful = Doubtful(values, jumps, time);

            // What an earlier check has explained needs no second word.
            bool IsExplained(Stretch steps) => plate.Doubtful is { } marks && steps.Of(marks).Count(false) <= 1;
            pulses.RemoveAll(IsExplained);
            doubtful.RemoveAll(IsExplained);
            jumps.RemoveAll(step => !doubtful.Exists(steps => steps.From <= step && step <= steps.To));
            var advice = Evidence.ToKeep(this);
            if (pulses.Count > 0)
            {
                var reason =
                    $"{plate.Name}: {Wording.Count(pulses.Count, "sudden pulse")} screened out, "
                    + $"on {Evidence.Steps(pulses, time)}.";
                yield return Evidence.Removal(plate, pulses, reason, advice) with
                {
                    ActsOn = [plate.Name],
                };
            }

            if (jumps.Count > 0)
            {
                var isLong = doubtful.Exists(steps => steps.Length > time.PerDay);
                var largest = jumps.MaxBy(step => Math.Abs(Pulse.JumpInto(values, step)));
                var size = Invariant($"{Pulse.JumpInto(values, largest):+0;-0} W/m²");
                var reason =
                    $"{plate.Name} jumps by {size} at {Wording.Time(time.StartOf(largest))}, faster than soil conducts "
                    + $"({Wording.Count(jumps.Count, "jump")} in all). QC 4 marks {Evidence.Steps(doubtful, time)}.";
                yield return new(plate.Name, reason, advice)
                {
                    Severity = isLong ? Severity.Warning : Evidence.SeverityOf(jumps.Count, time),
                    Action = FindingAction.FlaggedDoubtful,
                    Stretches = doubtful,
                    ActsOn = [plate.Name],
                };
            }
        }
    }

    /// <summary>The step with the largest jump in a stretch, if that stands out.</summary>
    public static int? Outstanding(double[] values, Stretch steps, TimeAxis time)
    {
        var largest = Largest(values, steps.Within(values.Length));
        return largest >= 0 && StandsOut(values, largest, time, Prominence / 2) ? largest : null;
    }

    private static (List<Stretch> Pulses, List<int> Jumps) Find(double[] values, TimeAxis time)
    {
        var pulses = new List<Stretch>();
        var jumps = new List<int>();
        var doneUntil = 0;
        foreach (var step in Pulse.JumpsOver(values, MinJump))
        {
            // A jump shows at half its size in the step before it.
            var size = Math.Abs(Pulse.JumpInto(values, step));
            var isForerunner = Math.Abs(Pulse.JumpInto(values, step + 1)) > 1.4 * size;
            if (step < doneUntil || isForerunner || !StandsOut(values, step, time, Prominence))
            {
                continue;
            }

            var length = Pulse.LengthOf(values, step, time);
            if (length is null)
            {
                jumps.Add(step);
            }
            else
            {
                pulses.Add(new(step, step + length.Value));
            }

            doneUntil = step + (length ?? 0) + 2;
        }

        return (pulses, jumps);
    }

    private static int Largest(double[] values, Stretch steps)
    {
        var largest = -1;
        var size = MinJump / 2;
        for (var n = steps.From; n < steps.To; n++)
        {
            if (Math.Abs(Pulse.JumpInto(values, n)) > size)
            {
                largest = n;
                size = Math.Abs(Pulse.JumpInto(values, n));
            }
        }

        return largest;
    }

    private static bool StandsOut(double[] values, int step, TimeAxis time, double prominence) =>
        HasFewRivals(values, step, time, prominence, FewSteps)
        || HasFewRivals(values, step, time, 2 * prominence, SomeSteps);

    private static bool HasFewRivals(double[] values, int step, TimeAxis time, double prominence, double share)
    {
        var limit = Math.Abs(Pulse.JumpInto(values, step)) / prominence;
        var around = new Stretch(step - time.PerDay, step + time.PerDay).Within(values.Length);
        var allowed = Math.Max(3, share * around.Length);
        var own = Math.Max(4, time.StepsIn(1));
        var rivals = 0;
        var known = 0;
        for (var n = around.From; n < around.To && rivals <= allowed; n++)
        {
            var jump = Math.Abs(Pulse.JumpInto(values, n));
            known += double.IsNaN(jump) ? 0 : 1;
            rivals += jump > limit && (n < step - 1 || n > step + own) ? 1 : 0;
        }

        return rivals <= allowed && known >= time.PerDay / 2;
    }

    private static List<Stretch> Doubtful(double[] values, List<int> jumps, TimeAxis time)
    {
        var stretches = new List<Stretch>();
        for (var i = 0; i < jumps.Count; i++)
        {
            var from = jumps[i];
            var isUndone = i + 1 < jumps.Count && Undoes(values, from, jumps[i + 1], time);
            var (first, last) = isUndone ? new Stretch(from, jumps[++i]) : OddSide(values, from, time);
            stretches.Add(new Stretch(first - 1, last + time.StepsIn(1)).Within(values.Length));
        }

        return Stretch.Joined(stretches);
    }

    /// <summary>
    /// A fault may start with a jump and end unseen as the flux passes 0, or the other way round. It lies on the side
    /// that is further from the days around, and lasts until the plate has been like them for some hours.
    /// </summary>
    private static Stretch OddSide(double[] values, int jump, TimeAxis time)
    {
        double Oddness(int step) => Math.Abs(FromUsual(values, step, time.PerDay));
        var direction = Oddness(jump) > Oddness(jump - 1) ? 1 : -1;
        var limit = Math.Max(MinJump, 0.3 * Math.Abs(Pulse.JumpInto(values, jump)));
        var calmSteps = time.StepsIn(6);
        var lastOdd = 0;
        for (var k = 1; k - lastOdd <= calmSteps && k <= MaxLoneDays * time.PerDay; k++)
        {
            lastOdd = Oddness(jump + direction * k) > limit ? k : lastOdd;
        }

        return direction > 0 ? new(jump, jump + lastOdd) : new(jump - lastOdd, jump);
    }

    /// <summary>A reading less the median of those at its time of day in the week before and after.</summary>
    private static double FromUsual(double[] values, int step, int day)
    {
        double At(int n) => n >= 0 && n < values.Length ? values[n] : double.NaN;
        return At(step) - Evidence.Median([.. Enumerable.Range(-7, 15).Select(days => At(step + days * day))]);
    }

    /// <summary>Within a day any second jump may. Later it must be of like size, the other way.</summary>
    private static bool Undoes(double[] values, int first, int second, TimeAxis time)
    {
        var ratio = Pulse.JumpInto(values, second) / Pulse.JumpInto(values, first);
        var days = (double)(second - first) / time.PerDay;
        return days <= 1 || (days <= MaxOffsetDays && ratio is > -1.25 and < -0.8);
    }
}
