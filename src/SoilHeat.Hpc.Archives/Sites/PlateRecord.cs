namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>The mean of a site's plates at one depth: positive downward, without storage, and screened.</summary>
/// <param name="Flux">W/m².</param>
/// <param name="TableDepth">From the height table or the file, m.</param>
internal sealed record PlateRecord(Measurement Flux, double? TableDepth)
{
    /// <summary>The depth that the user gave with the column's name, m.</summary>
    public double? OwnDepth { get; init; }

    /// <summary>The plates that <see cref="Flux"/> is the mean of.</summary>
    public Measurement[] Replicates { get; init; } = [Flux];

    /// <summary>In metres; null if nothing gives it.</summary>
    public double? DepthWith(SiteSettings settings) =>
        OwnDepth ?? settings.PlateDepthMetres ?? TableDepth ?? settings.FallbackPlateDepth;
}
