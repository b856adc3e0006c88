using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>A run of windows in which a plate has one fault.</summary>
/// <param name="Windows">Those that show it.</param>
/// <param name="Evidence">What follows the plate's name and precedes the dates.</param>
internal sealed record Episode(Stretch Windows, string Evidence)
{
    /// <summary>Further columns that have the same fault.</summary>
    public IReadOnlyList<string> AlsoIn { get; init; } = [];
}

/// <summary>A check that judges each plate by windows of one day, and doubts the stretches that have a fault.</summary>
internal abstract class WindowCheck(string name) : Check<PlateGroup>(name)
{
    // How far the true edge may lie from the estimate, with and without a jump to show it.
    private const double MarginHours = 4;
    private const double BlindMarginHours = 9;

    public override IEnumerable<Finding> Examine(PlateGroup group)
    {
        var windows = group.Witnesses.Windows;
        var faults = new List<Fault>();
        foreach (var plate in windows.Count > 0 ? group.Plates : [])
        {
            faults.AddRange(EpisodesOf(plate, group).Select(episode => Locate(episode, plate, windows)));
        }

        // Plates that go wrong together, as when their logger does, share a finding.
        var day = windows.Time.PerDay;
        while (faults is [var first, ..])
        {
            var together = faults.FindAll(other =>
                Math.Abs(other.Steps.From - first.Steps.From) < day && Math.Abs(other.Steps.To - first.Steps.To) < day
            );
            faults.RemoveAll(together.Contains);
            string[] names = [.. together.Select(fault => fault.Plate).Distinct()];
            var finding = Describe(string.Join(", ", names), names.Length, first.Episode.Evidence, first.Steps, group);
            yield return finding with
            {
                From = windows.Time.StartOf(first.Steps.From),
                Until = windows.Time.StartOf(first.Steps.To),
                Action = FindingAction.FlaggedDoubtful,
                Stretches = Stretch.Joined(together.Select(fault => fault.Doubtful)),
                ActsOn = [.. names, .. first.Episode.AlsoIn],
            };
        }
    }

    /// <summary>
    /// The runs of windows whose scores add up to enough. A run ends when they have fallen by as much again, and it
    /// reaches an end of the record if no window on the way can be judged.
    /// </summary>
    protected static List<Stretch> RunsOf(double[] scores, double enough)
    {
        // Faint evidence fades while nothing can be judged, so that scattered windows of a winter do not add up.
        const double Fading = 0.1;
        var runs = new List<Stretch>();
        var sum = 0.0;
        var peak = 0.0;
        var from = 0;
        var to = 0;
        for (var w = 0; w <= scores.Length; w++)
        {
            var score = w < scores.Length ? scores[w] : double.MinValue;
            from = sum == 0 ? w : from;
            sum += double.IsNaN(score) ? (peak < enough ? -Fading : 0) : score;
            if (sum > peak)
            {
                peak = sum;
                to = w + 1;
            }

            if (sum <= 0 || peak - sum >= enough)
            {
                if (peak >= enough)
                {
                    runs.Add(new(from, to));
                }

                sum = 0;
                peak = 0;
            }
        }

        var firstKnown = Array.FindIndex(scores, double.IsFinite);
        var lastKnown = Array.FindLastIndex(scores, double.IsFinite);
        return runs.ConvertAll(run => new Stretch(
            run.From <= firstKnown ? 0 : run.From,
            run.To > lastKnown ? scores.Length : run.To
        ));
    }

    /// <summary>
    /// A run moved to where the departure passes half its size, which is where a window's middle meets the edge.
    /// </summary>
    protected static Stretch AtHalfSize(Stretch run, double[] departures, double size)
    {
        bool IsShort(int window) => departures[window] / size < 0.5;
        bool IsBeyond(int window) => window >= 0 && window < departures.Length && departures[window] / size >= 0.5;
        var (from, to) = run;
        while (from < to - 1 && IsShort(from))
        {
            from++;
        }

        while (to > from + 1 && IsShort(to - 1))
        {
            to--;
        }

        while (IsBeyond(from - 1))
        {
            from--;
        }

        while (IsBeyond(to))
        {
            to++;
        }

        return new(from, to);
    }

    /// <summary>a − b in each window.</summary>
    protected static double[] Difference(double[] a, double[] b)
    {
        var difference = new double[a.Length];
        for (var w = 0; w < a.Length; w++)
        {
            difference[w] = a[w] - b[w];
        }

        return difference;
    }

    /// <summary>
    /// Whether a jump lies at an end of a run. The weather makes none, so less other evidence is needed.
    /// </summary>
    protected static bool HasJumpAtEnd(SensorSeries plate, Stretch run, DayWindows windows) =>
        (run.From > 0 && JumpBefore(run.From, plate, windows) is not null)
        || (run.To < windows.Count && JumpBefore(run.To, plate, windows) is not null);

    protected static string Outcome(int faultyPlates, PlateGroup group) =>
        faultyPlates < group.Plates.Length ? "The other plates were used there." : "Those steps have QC 4.";

    protected abstract IEnumerable<Episode> EpisodesOf(SensorSeries plate, PlateGroup group);

    protected abstract Finding Describe(string plates, int count, string evidence, Stretch steps, PlateGroup group);

    private static Fault Locate(Episode episode, SensorSeries plate, DayWindows windows)
    {
        var count = plate.Time.Count;
        var (first, last) = episode.Windows;
        var from = first == 0 ? new(0, new(0, 0)) : EdgeBefore(first, plate, windows);
        var to = last == windows.Count ? new(count, new(count, count)) : EdgeBefore(last, plate, windows);
        var doubtful = new Stretch(from.Range.From, to.Range.To).Within(count);
        var steps = from.Step < to.Step ? new Stretch(from.Step, to.Step) : doubtful;
        return new(plate.Name, episode, steps, doubtful);
    }

    /// <summary>
    /// A fault that starts or stops while the flux is far from 0 leaves a jump, which dates it to the step.
    /// </summary>
    private static Edge EdgeBefore(int window, SensorSeries plate, DayWindows windows)
    {
        var time = plate.Time;
        var estimate = windows.BorderBefore(window);
        var jump = JumpBefore(window, plate, windows);
        var step = jump ?? estimate;
        var margin = time.StepsIn(jump is null ? BlindMarginHours : MarginHours);
        return new(step, new(Math.Min(step, estimate) - margin, Math.Max(step, estimate) + margin));
    }

    private static int? JumpBefore(int window, SensorSeries plate, DayWindows windows)
    {
        var border = windows.BorderBefore(window);
        var halfDay = plate.Time.PerDay / 2;
        return Jumps.Outstanding(plate.Values, new(border - halfDay, border + halfDay), plate.Time);
    }

    /// <summary>The likeliest step, and the range in which it lies.</summary>
    private sealed record Edge(int Step, Stretch Range);

    private sealed record Fault(string Plate, Episode Episode, Stretch Steps, Stretch Doubtful);
}
