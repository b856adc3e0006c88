using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks.Pairs;

/// <summary>
/// A water probe whose level falls at once in unfrozen soil. Rain can raise it so, but nothing lowers it.
/// </summary>
internal sealed class WaterSteps() : Check<PeriodSensors>(PlateLevelSteps.CheckName)
{
    public override IEnumerable<Finding> Examine(PeriodSensors sensors)
    {
        var verdicts = new List<Verdict>();
        foreach (var probe in sensors[Role.SoilWater])
        {
            var level = new Comparison(probe, [], Aspect.WaterLevel, sensors);
            var changes = level
                .Changes()
                .FindAll(change => change.Steps.Any(step => FallsAtOnce(probe, step, sensors.Waves)));
            bool IsAfterFall(Stretch windows) =>
                changes.Exists(change => change.End is null && change.Start.Border == windows.From);
            verdicts.AddRange(level.Judge(changes, windows => IsAfterFall(windows) ? Fit.Contradicted : Fit.Usual));
        }

        return Incident.AllOf(verdicts).Select(incident => PlateLevelSteps.Describe(incident, plates: 0));
    }

    /// <summary>Half of the step lies between two readings, at most a day from it.</summary>
    private static bool FallsAtOnce(SensorSeries probe, Step step, Waves waves)
    {
        var at = waves.Windows.StepOf(step.Border);
        var near = new Stretch(at, at).Widened(probe.Time.PerDay).Within(probe.Time.Count);
        var readings = Array.FindAll(near.Of(probe.Values).ToArray(), double.IsFinite);
        var changes = readings.Skip(1).Zip(readings, (later, earlier) => later - earlier);
        return step.Size < 0 && !waves.IsIcy(at) && changes.Any(change => change < step.Size / 2);
    }
}
