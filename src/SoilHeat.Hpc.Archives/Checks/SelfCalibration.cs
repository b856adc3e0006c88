using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// A self-calibrating plate heats itself by the clock. Clouds make pulses too, but not of one height at one interval,
/// by night as by day. So two like pulses are followed along their interval, and count if the train goes on.
/// </summary>
internal sealed class SelfCalibration() : Check<SensorSeries>("self-calibration")
{
    // In W/m². Once or twice a day a shadow is as regular as a clock, so such pulses must be higher.
    private const double MinHeight = 3;
    private const double MinDailyHeight = 20;

    private const int MissesThatEnd = 3;

    public override IEnumerable<Finding> Examine(SensorSeries plate)
    {
        var time = plate.Time;
        if (time.Step > TimeSpan.FromHours(1))
        {
            yield break;
        }

        var trains = Trains(plate.Values, time);
        if (trains.Count == 0)
        {
            yield break;
        }

        var pulses = Stretch.Joined(trains.SelectMany(train => train.Pulses));
        var main = trains.MaxBy(train => train.Pulses.Count)!;
        var rhythm = Invariant(
            $"about {Math.Abs(main.Height):G2} W/m² every {main.Interval * time.Step.TotalHours:0.##} h"
        );
        var reason =
            $"{plate.Name} has {Wording.Count(pulses.Count, "pulse")} of {rhythm}, {Evidence.Dates(pulses, time)}, "
            + "as from self-calibration. They became gaps, with their decay.";
        yield return Evidence.Removal(plate, pulses, reason, Evidence.ToKeep(this));
    }

    private static List<Train> Trains(double[] values, TimeAxis time)
    {
        var trains = new List<Train>();
        var jumps = Pulse.JumpsOver(values, MinHeight);
        var isTried = new bool[jumps.Count > 0 ? values.Length : 0];
        int[] usualIntervals = [time.StepsIn(6), time.StepsIn(12), time.StepsIn(24)];
        var intervals = new List<int>();
        for (var i = 0; i < jumps.Count; i++)
        {
            var onset = jumps[i];
            if (isTried[onset] || !IsOnset(values, onset))
            {
                continue;
            }

            intervals.Clear();
            for (var next = i + 1; next < Math.Min(jumps.Count, i + 12) && intervals.Count < 2; next++)
            {
                if (IsLike(values, jumps[next], Pulse.JumpInto(values, onset)) && IsOnset(values, jumps[next]))
                {
                    intervals.Add(jumps[next] - onset);
                }
            }

            intervals.AddRange(usualIntervals);
            foreach (var interval in intervals)
            {
                if (Follow(values, time, onset, interval, isTried) is { } train)
                {
                    trains.Add(train);
                    break;
                }
            }
        }

        return trains;
    }

    /// <summary>The plate leaves its course here, and does not just come back to it.</summary>
    private static bool IsOnset(double[] values, int step)
    {
        var change = values[step] - values[step - 1];
        var changeBefore = values[step - 1] - values[step - 2];
        var jump = Pulse.JumpInto(values, step);
        return (change - changeBefore) / jump > 0.4 && Pulse.JumpInto(values, step - 1) / jump is > -0.8 and < 1;
    }

    private static bool IsLike(double[] values, int step, double height) =>
        Pulse.JumpInto(values, step) / height is > 0.4 and < 2.5;

    private static Train? Follow(double[] values, TimeAxis time, int onset, int interval, bool[] isTried)
    {
        var height = Pulse.JumpInto(values, onset);
        var isDaily = interval >= time.StepsIn(12);
        var fits = interval >= Math.Max(3, time.StepsIn(1)) && interval <= time.StepsIn(25);
        if (!fits || (isDaily && Math.Abs(height) < MinDailyHeight) || !IsLike(values, onset + interval, height))
        {
            return null;
        }

        var beats = Beats(values, onset - interval, -interval, height);
        beats.Reverse();
        beats.AddRange(Beats(values, onset, interval, height));
        var hits = beats.FindAll(beat => beat.IsHit);
        if (hits.Count < 5)
        {
            return null;
        }

        // A long train is followed once, whatever comes of it, which keeps the search linear.
        foreach (var hit in hits.Count >= 12 ? hits : [])
        {
            isTried[hit.Step] = true;
        }

        var onsets = hits.ConvertAll(hit => hit.Step);
        var rise = Evidence.Median([.. onsets.Select(step => values[step] - values[step - 1])]);
        if (!IsRegular(values, beats, hits) || (isDaily && Math.Abs(rise) < MinDailyHeight))
        {
            return null;
        }

        var length = Pulse.LengthOfAll(values, onsets, time);

        // A pulse at the very start or end of the record cannot be seen, but the clock says that it is there.
        int[] unseen = [beats[0].Step - interval, beats[^1].Step + interval];
        var steps = beats.Select(beat => beat.Step).Concat(unseen.Where(step => step < 3 || step > values.Length - 2));
        var pulses = steps.Select(step => new Stretch(step, step + length).Within(values.Length)).ToList();
        foreach (var pulse in pulses)
        {
            new Stretch(pulse.From - 1, pulse.To + 2).Within(values.Length).Of(isTried).Fill(true);
        }

        return new(pulses.FindAll(pulse => pulse.Length > 0), interval, rise);
    }

    /// <summary>Where the pulses are due, up to the last that is there. An interval need not be whole steps.</summary>
    private static List<Beat> Beats(double[] values, int first, int interval, double height)
    {
        var beats = new List<Beat>();
        var misses = 0;
        for (var due = first; due >= 0 && due < values.Length && misses < MissesThatEnd; due += interval)
        {
            var shift = IsLike(values, due, height) ? 0 : ShiftToLike(values, due, height);
            due += shift ?? 0;
            beats.Add(new(due, shift is not null, shift is not (null or 0)));
            misses = shift is null ? misses + 1 : 0;
        }

        beats.RemoveRange(beats.Count - misses, misses);
        return beats;
    }

    private static int? ShiftToLike(double[] values, int due, double height)
    {
        if (IsLike(values, due - 1, height))
        {
            return -1;
        }

        return IsLike(values, due + 1, height) ? 1 : null;
    }

    /// <summary>A short train must be nearly perfect, since chance makes such too.</summary>
    private static bool IsRegular(double[] values, List<Beat> beats, List<Beat> hits)
    {
        double[] heights = [.. hits.Select(hit => Pulse.JumpInto(values, hit.Step))];
        var scatter = Evidence.MedianDeviation(heights) / Math.Abs(Evidence.Median(heights));
        var shifted = hits.Count(hit => hit.IsShifted);
        var seen = beats.Count(beat => !double.IsNaN(Pulse.JumpInto(values, beat.Step)));
        if (hits.Count < 12)
        {
            return hits.Count == seen && shifted == 0 && scatter < 0.06;
        }

        return hits.Count >= 0.8 * seen && shifted <= 0.35 * hits.Count && scatter < 0.25;
    }

    private sealed record Beat(int Step, bool IsHit, bool IsShifted);

    private sealed record Train(List<Stretch> Pulses, int Interval, double Height);
}
