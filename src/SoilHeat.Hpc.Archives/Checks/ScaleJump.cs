using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// A stretch in which a plate's daily wave is a multiple of its usual size, as after a wrong calibration factor, while
/// the waves of the top thermometer and of net radiation are not.
/// </summary>
internal sealed class ScaleJump() : WindowCheck("scale")
{
    // The smallest factors, by the number of witnesses. Rain and harvests change a sound plate's wave too, and only a
    // witness can tell. They do not end abruptly, so a change that lasts must be larger.
    private static readonly double[] MinFactors = [2.7, 1.4, 1.3];
    private static readonly double[] MinLastingFactors = [4, 1.8, 1.45];

    // Wetting dry soil raises the flux that goes with a temperature wave by up to this.
    private const double MinFactorBesideThermometer = 1.75;

    private const int LastingDays = 30;

    protected override IEnumerable<Episode> EpisodesOf(SensorSeries sensor, PlateGroup group)
    {
        var witnesses = group.Witnesses;
        var plate = group.WaveOf(sensor);
        DailyWave[] waves = [.. new[] { witnesses.Temperature, witnesses.Radiation }.OfType<DailyWave>()];
        var floor = Math.Log(MinFactors[waves.Length]);
        Departure Own() => Departure.Of(plate.LogAmplitude, floor);

        // On sound data the second witness is seldom asked.
        var gains = Array.ConvertAll(waves, wave => new Lazy<Departure>(() =>
            Departure.Of(Difference(plate.LogAmplitude, wave.LogAmplitude), floor)
        ));
        var lead = gains.Length > 0 ? gains[0].Value : Own();
        if (gains.Length > 1 && KnowsMore(waves[1], waves[0]))
        {
            lead = FirstKnown(lead, gains[1].Value);
        }

        foreach (var direction in (int[])[1, -1])
        {
            foreach (var run in RunsOf(Scores(lead, floor, direction), enough: 3))
            {
                var size = lead.During(run);
                double[] seen = [.. gains.Select(gain => gain.Value.During(run)).Where(double.IsFinite)];
                var isLasting =
                    run.Length > LastingDays * DayWindows.PerDay || run.From == 0 || run.To == lead.Size.Length;
                var least = Math.Log((isLasting ? MinLastingFactors : MinFactors)[seen.Length]);
                if (
                    seen.Length == 1
                    && witnesses.Temperature is not null
                    && double.IsFinite(gains[0].Value.During(run))
                )
                {
                    least = Math.Max(least, Math.Log(MinFactorBesideThermometer));
                }

                if (Math.Abs(size) < least || seen.Any(other => other / size < 0.5))
                {
                    continue;
                }

                // A lone witness may itself be at fault, and cannot tell a fault from snow.
                var windows = AtHalfSize(run, lead.Size, size);
                bool IsAbrupt() => !isLasting && HasJumpAtEnd(sensor, windows, witnesses.Windows);
                if (
                    seen.Length == 2
                    || (Own().During(run) / size > 0.4 && (KeepsShape(plate, lead, run) || IsAbrupt()))
                )
                {
                    yield return new(windows, EvidenceOf(lead.During(Inner(windows)), witnesses));
                }
            }
        }
    }

    protected override Finding Describe(string plates, int count, string evidence, Stretch steps, PlateGroup group) =>
        new(
            plates,
            $"{plates} {evidence} {Evidence.Dates([steps], group.Period.Time)}, as after a jump in scale or level.",
            $"{Outcome(count, group)} Check the calibration factor; if the plate was moved, "
                + "give that stretch a config period with its plate-depth."
        );

    /// <summary>
    /// A wrong factor keeps one size and leaves the hour of the peak alone. Snow and leaves do neither.
    /// </summary>
    private static bool KeepsShape(DailyWave plate, Departure lead, Stretch run)
    {
        const int Fortnight = 14 * DayWindows.PerDay;
        const double MaxHours = 0.8;
        const double MaxScatter = 0.2;
        var peaks = plate.PeakHour;
        var before = new Stretch(run.From - Fortnight, run.From).Within(peaks.Length);
        var after = new Stretch(run.To, run.To + Fortnight).Within(peaks.Length);
        double[] outside = [.. before.Of(peaks), .. after.Of(peaks)];
        var usual = DailyWave.MedianHour(outside);
        run = Inner(run);
        double[] shifts = [.. run.Of(peaks).ToArray().Select(hour => Math.Abs(DailyWave.Wrapped(hour - usual)))];
        var scatter = Evidence.MedianDeviation(run.Of(lead.Size));
        return Evidence.Median(shifts) < MaxHours && scatter < MaxScatter && lead.IsSteadyDuring(run);
    }

    /// <summary>Without the windows that straddle its ends.</summary>
    private static Stretch Inner(Stretch run)
    {
        var straddling = Math.Min(2, (run.Length - 1) / 2);
        return new(run.From + straddling, run.To - straddling);
    }

    private static string EvidenceOf(double size, Witnesses witnesses)
    {
        string[] names = [.. new[] { witnesses.ThermometerName, witnesses.RadiationName }.Where(name => name != "")];
        var beside = names.Length > 0 ? $" beside {string.Join(" and ", names)}" : "";
        return Invariant($"has {Math.Exp(size):G2} times its usual daily wave{beside}");
    }

    private static bool KnowsMore(DailyWave wave, DailyWave other) =>
        Screening.Gaps(other.LogAmplitude).Exists(gap => Screening.CountPresent(gap.Of(wave.LogAmplitude)) > 0);

    /// <summary>Each window from the first track that knows it.</summary>
    private static Departure FirstKnown(Departure first, Departure second)
    {
        var merged = new Departure([.. first.Size], [.. first.Scatter]);
        foreach (var gap in Screening.Gaps(merged.Size))
        {
            gap.Of(second.Size).CopyTo(gap.Of(merged.Size));
            gap.Of(second.Scatter).CopyTo(gap.Of(merged.Scatter));
        }

        return merged;
    }

    private static double[] Scores(Departure lead, double floor, int direction)
    {
        var scores = new double[lead.Size.Length];
        for (var w = 0; w < scores.Length; w++)
        {
            scores[w] = direction * lead.Size[w] < 0 ? -1 : lead.ScoreAt(w, floor);
        }

        return scores;
    }
}
