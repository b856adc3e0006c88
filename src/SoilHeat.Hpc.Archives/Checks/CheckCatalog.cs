using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Every check, in the order of running. Each sees what those before it have left.</summary>
internal static class CheckCatalog
{
    /// <summary>Of every column that is used, as the file has it.</summary>
    public static Check<SensorSeries>[] OfSensors { get; } =
    [new ImpossibleValues(), Spikes.OfOtherSensors, new Units(), new GapFilling()];

    /// <summary>Of each plate, once it is positive downward and without its storage.</summary>
    public static Check<SensorSeries>[] OfPlates { get; } = [new PlateRange(), Spikes.OfPlates];

    /// <summary>Of the plates at one depth, together.</summary>
    public static Check<PlateGroup>[] OfPlateGroups { get; } =
    [new ReversedSign(), new Replicates(), new IncludedStorage(), new HeightComments()];

    /// <summary>Of each soil temperature.</summary>
    public static Check<SensorSeries>[] OfThermometers { get; } = [new Frost()];
}
