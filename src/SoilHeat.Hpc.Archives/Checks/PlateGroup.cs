using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>The plates at one depth, and what they can be checked against.</summary>
/// <param name="Plates">The replicates, each screened.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="NetRadiation">Null if there is none.</param>
/// <param name="UnusedStorage">A storage term that the file has and that was not taken off; null if there is none.</param>
internal sealed record PlateGroup(
    SensorSeries[] Plates,
    Measurement Mean,
    Measurement? NetRadiation,
    Measurement? UnusedStorage
)
{
    public SitePeriod Period => Plates[0].Period;
}
