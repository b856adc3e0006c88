using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks.Pairs;

/// <summary>One buried sensor against each of its witnesses, in one aspect.</summary>
internal sealed class Comparison
{
    // No unit. A fault is as large beside every witness: one that saw less shares it, and one that saw more has its
    // own.
    private const double LeastShare = 0.5;
    private const double MostShare = 3;

    private readonly SensorSeries _sensor;
    private readonly Aspect _aspect;
    private readonly Waves _waves;

    /// <param name="sensor">A plate, a thermometer or a water probe.</param>
    /// <param name="kin">Others of its kind.</param>
    /// <param name="aspect">Sensors of other kinds are witnesses of the daily wave alone, and not of the level.</param>
    /// <param name="sensors">All of the period's.</param>
    public Comparison(SensorSeries sensor, SensorSeries[] kin, Aspect aspect, PeriodSensors sensors)
    {
        _sensor = sensor;
        _aspect = aspect;
        _waves = sensors.Waves;
        Wave = _waves.Of(sensor);
        PairTrack[] With(IEnumerable<SensorSeries> witnesses) =>
            [.. witnesses.Select(witness => new PairTrack(Wave, _waves.Of(witness), aspect))];

        // A plate has two thermometers, since one may be crossed. The deeper thermometers gain little from the sky.
        var isPlate = sensor.Role == Role.Plate;
        BySun = new(Wave, _waves.Sun, aspect);
        Kin = With(kin);
        Soil = aspect.IsLevel ? [] : With(isPlate ? _waves.Thermometers.Take(2) : sensors[Role.Plate].Take(1));
        var needsSky = isPlate || Soil.Length == 0 || sensor == _waves.Thermometers.FirstOrDefault();
        Sky = needsSky && !aspect.IsLevel && sensors.Radiometer is { } radiometer ? With([radiometer]) : [];
    }

    public DailyWave Wave { get; }

    public PairTrack BySun { get; }

    public PairTrack[] Kin { get; }

    /// <summary>The pairs with buried sensors of another kind.</summary>
    public PairTrack[] Soil { get; }

    /// <summary>The pair with the radiometer, if there is one.</summary>
    public PairTrack[] Sky { get; }

    /// <summary>Sensors of one kind may go wrong together, so the other kinds are also heard alone.</summary>
    /// <param name="withShared">Also those that the whole soil shares.</param>
    public List<Change> Changes(bool withShared = false)
    {
        Panel[] panels =
        [
            new(_aspect, BySun, Kin, Soil, Sky),
            .. Kin.Length > 0 ? [new(_aspect, BySun, Soil, Sky)] : Array.Empty<Panel>(),
            .. withShared && Soil.Length > 0 ? [new(_aspect, BySun, Sky)] : Array.Empty<Panel>(),
        ];
        return StepSearch.Of(_sensor, _waves.Windows, panels);
    }

    public List<Verdict> Judge(List<Change> changes, Func<Stretch, Fit> fitOf) =>
        Verdict.On(_sensor, changes, _waves.Windows, fitOf);

    /// <summary>
    /// Whether some sensor in the soil did not share a change, which rules out the cover as its cause.
    /// </summary>
    public bool IsApartFromSoil(Change change) =>
        Kin.Concat(Soil).Any(track => change.SeenBy(track) / change.Size > LeastShare);

    /// <summary>Whether a change is only the rest of a far larger one, in the cover or in another sensor.</summary>
    public bool IsLeftOver(Change change) =>
        Sky.Concat(Kin).Any(track => change.SeenBy(track) / change.Size > MostShare);

    /// <summary>How far this aspect strays in another's change, beside the first witness that knows; or NaN.</summary>
    public double Straying(Change change)
    {
        PairTrack[] tracks = [.. Sky, .. Soil, .. Kin, BySun];
        return tracks.Select(change.SpreadIn).FirstOrDefault(double.IsFinite, double.NaN);
    }
}
