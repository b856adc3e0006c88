namespace SoilHeat.Hpc.Archives;

public sealed partial record SiteSettings
{
    /// <summary>
    /// The longest gap that is interpolated and reported, from 0 to 240. Longer ones give missing results.
    /// </summary>
    public double MaxGapHours { get; init; } = 2;

    /// <summary>Plate readings below this are screened out, W/m², positive downward.</summary>
    public double PlateMin { get; init; } = -250;

    /// <summary>Plate readings above this are screened out, W/m².</summary>
    public double PlateMax { get; init; } = 400;

    /// <summary>
    /// The smallest one-step jump of a plate that can count as a spike, W/m²; 0 keeps all spikes in all sensors.
    /// </summary>
    public double SpikeLimit { get; init; } = 60;

    /// <summary>Columns that are not 0 where a sensor is bad, beside those that are found by their names.</summary>
    public IReadOnlyList<FlagColumn> FlagColumns { get; init; } = [];

    /// <summary>Checks that do not run, by name, or <c>all</c>.</summary>
    public IReadOnlyList<string> SkipChecks { get; init; } = [];
}
