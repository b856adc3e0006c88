using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Every sensor that one period uses, as the checks have left them so far.</summary>
internal sealed class PeriodSensors(SitePeriod period)
{
    public SitePeriod Period => period;

    public List<SensorSeries> All { get; } = [];

    /// <summary>Some soil temperature is at or below 0 °C.</summary>
    public bool[] Frozen { get; } = new bool[period.Time.Count];

    /// <summary>The steps at which the thermometers were put in anew.</summary>
    public List<int> Reinstallations { get; } = [];

    /// <summary>The witness above the ground: net radiation, or else sunlight; null if there is neither.</summary>
    public SensorSeries? Radiometer => this[Role.NetRadiation].FirstOrDefault() ?? this[Role.Sunlight].FirstOrDefault();

    /// <summary>Not to be asked for before all the sensors are taken, and frost is known.</summary>
    public Pairs.Waves Waves => field ??= new(this);

    public List<SensorSeries> this[Role role] => All.FindAll(sensor => sensor.Role == role);

    /// <summary>Carries out a finding's action.</summary>
    public void Act(Finding finding, IEnumerable<SensorSeries> sensors)
    {
        if (finding.Splits && period.Time.IndexFrom(finding.From) is var step && !Reinstallations.Contains(step))
        {
            Reinstallations.Insert(Reinstallations.FindLastIndex(earlier => earlier < step) + 1, step);
        }

        foreach (var sensor in sensors)
        {
            foreach (var stretch in finding.Stretches)
            {
                Act(finding.Action, sensor, stretch);
            }
        }
    }

    private void Act(FindingAction action, SensorSeries sensor, Stretch stretch)
    {
        switch (action)
        {
            case FindingAction.Removed:
                stretch.Of(sensor.Values).Fill(double.NaN);
                break;
            case FindingAction.FlaggedFilled:
                sensor.Filled ??= new bool[sensor.Values.Length];
                stretch.Of(sensor.Filled).Fill(true);
                break;
            case FindingAction.FlaggedDoubtful:
                sensor.Doubtful ??= new bool[sensor.Values.Length];
                stretch.Of(sensor.Doubtful).Fill(true);
                break;
            case FindingAction.FlaggedFrozen:
                stretch.Of(Frozen).Fill(true);
                break;
        }
    }
}
