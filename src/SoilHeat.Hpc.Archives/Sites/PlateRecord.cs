namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>The mean of a site's plates: positive downward, without any storage term, and screened.</summary>
/// <param name="Flux">W/m².</param>
/// <param name="TableDepth">From the height table, m.</param>
internal sealed record PlateRecord(Measurement Flux, double? TableDepth);
