using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// A stretch in which a plate's daily peak moves to another hour and stays there. Clouds move the peak too, so the
/// other sensors sharpen the test: they move with the plate if they share its logger, and apart from it if they do not.
/// </summary>
internal sealed class ClockShift() : WindowCheck("clock")
{
    private const double MinHours = 0.7;

    // Weather can hold the peak an hour or two off for some days.
    private const double MinHoursOfShortShift = 1.4;
    private const double MinHoursOfSoilShift = 1.5;
    private const double MinHoursWithoutWitness = 1.8;
    private const int ShortShiftDays = 7;

    protected override IEnumerable<Episode> EpisodesOf(SensorSeries plate, PlateGroup group)
    {
        var witnesses = group.Witnesses;
        var wave = group.WaveOf(plate);
        var peaks = JudgedPeaks(wave);
        var own = ShiftOf(peaks);

        // A shift stands out from the weather only if the plate's own peak shows it, and on sound data that is rare.
        var suspicion = Array.ConvertAll(own.Size, shift => Math.Min(2, Math.Abs(shift) / MinHours - 1));
        if (RunsOf(suspicion, enough: 2).Count == 0)
        {
            yield break;
        }

        var sun = witnesses.Radiation is null ? null : ShiftOf(witnesses.Radiation.PeakHour);
        var fromSun = witnesses.Radiation is null ? null : ShiftOf(Difference(peaks, witnesses.Radiation.PeakHour));
        var fromSoil = witnesses.Temperature is null
            ? null
            : ShiftOf(Difference(peaks, witnesses.Temperature.PeakHour));
        Departure[] tracks = [.. new[] { own, sun, fromSun, fromSoil }.OfType<Departure>()];
        foreach (var direction in (int[])[1, -1])
        {
            foreach (var run in RunsOf(Scores(own, tracks, direction), enough: 4))
            {
                var hours = own.During(run);
                var sharpest = tracks
                    .Where(track => track.During(run) / hours is > 0.7 and < 1.4)
                    .MinBy(track => Evidence.MedianDeviation(run.Of(track.Size)));
                var isSteady = sharpest?.IsSteadyDuring(run) == true;
                if (sharpest is not null && isSteady && IsFault(run, hours, sun, fromSoil) && KeepsSize(wave, run))
                {
                    var size = sharpest.During(run);
                    var evidence = Invariant(
                        $"peaks {Math.Abs(size):0.0} h {(size > 0 ? "later" : "earlier")} than usual"
                    );
                    var isInSoilToo = Math.Abs(fromSoil?.During(run) / hours ?? 1) < 0.3;
                    var thermometers = isInSoilToo ? group.Sensors[Role.SoilTemperature] : [];
                    yield return new(AtHalfSize(run, sharpest.Size, size), evidence)
                    {
                        AlsoIn = thermometers.ConvertAll(thermometer => thermometer.Name),
                    };
                }
            }
        }
    }

    protected override Finding Describe(string plates, int count, string evidence, Stretch steps, PlateGroup group) =>
        new(
            plates,
            $"{plates} {evidence} {Evidence.Dates([steps], group.Period.Time)}, so its clock looks shifted.",
            $"{Outcome(count, group)} Look for daylight saving or a logger on UTC, and correct the stamps."
        );

    /// <summary>The peak of a faint wave says nothing of the clock.</summary>
    private static double[] JudgedPeaks(DailyWave plate)
    {
        const double MinAmplitude = 4;
        var least = Math.Log(MinAmplitude);
        var peaks = new double[plate.PeakHour.Length];
        for (var w = 0; w < peaks.Length; w++)
        {
            peaks[w] = plate.LogAmplitude[w] >= least ? plate.PeakHour[w] : double.NaN;
        }

        return peaks;
    }

    /// <summary>
    /// Hours are counted from the commonest, so that the wrap at 12 hours lies far from most of them.
    /// </summary>
    private static Departure ShiftOf(double[] hours)
    {
        var commonest = DailyWave.CommonestHour(hours);
        var track = new double[hours.Length];
        for (var w = 0; w < track.Length; w++)
        {
            track[w] = DailyWave.Wrapped(hours[w] - commonest);
        }

        return Departure.Of(track, MinHours, findsSmallBreaks: true);
    }

    /// <summary>The best score of the tracks whose departure the plate's own peak bears out.</summary>
    private static double[] Scores(Departure own, Departure[] tracks, int direction)
    {
        var scores = new double[own.Size.Length];
        for (var w = 0; w < scores.Length; w++)
        {
            scores[w] = double.IsNaN(own.Size[w]) ? double.NaN : -1;
            foreach (var track in tracks)
            {
                if (direction * track.Size[w] > 0 && own.Size[w] / track.Size[w] > 0.5)
                {
                    scores[w] = Math.Max(scores[w], track.ScoreAt(w, MinHours));
                }
            }
        }

        return scores;
    }

    /// <summary>
    /// A clock moves a sensor by the whole shift or not at all. Snow, litter and a growing canopy delay the soil but
    /// not the sun, by an hour or two, so a small shift counts only if the radiometer has it or the thermometer has
    /// not.
    /// </summary>
    private static bool IsFault(Stretch run, double hours, Departure? sun, Departure? fromSoil)
    {
        var isLong = run.Length > ShortShiftDays * DayWindows.PerDay;
        var isInSun = sun?.During(run) / hours > 0.7;
        var isApartFromSoil = fromSoil?.During(run) / hours > 0.7;
        var isApartFromAll = isApartFromSoil && sun is not null && !isInSun;
        if (run.Length < 1.5 * DayWindows.PerDay)
        {
            return false;
        }

        if (isApartFromAll || (isInSun && isLong))
        {
            return Math.Abs(hours) >= MinHours;
        }

        if (sun is null && !isApartFromSoil && !isLong)
        {
            return Math.Abs(hours) >= MinHoursWithoutWitness;
        }

        return Math.Abs(hours) >= (isInSun ? MinHoursOfShortShift : MinHoursOfSoilShift);
    }

    /// <summary>The weather that moves a peak by hours also flattens it.</summary>
    private static bool KeepsSize(DailyWave plate, Stretch run)
    {
        const int Week = 7 * DayWindows.PerDay;
        var sizes = plate.LogAmplitude;
        var before = Evidence.Median(new Stretch(run.From - Week, run.From).Within(sizes.Length).Of(sizes));
        var after = Evidence.Median(new Stretch(run.To, run.To + Week).Within(sizes.Length).Of(sizes));
        return !(Evidence.Median(run.Of(sizes)) < double.MinNumber(before, after) + Math.Log(0.5));
    }
}
