namespace SoilHeat.Hpc.Archives;

/// <summary>
/// How to read and process one site. Each property is the option of the like name in <c>soilheat process --help</c>.
/// </summary>
public sealed partial record SiteSettings
{
    /// <summary>Methods by name, such as <c>wbz12</c>, or <c>all</c> for those that the data allow.</summary>
    public IReadOnlyList<string> Methods { get; init; } = ["wbz12"];

    /// <summary>Depth at which the flux is wanted, from 0 (the surface) to 1.</summary>
    public double TargetDepthMetres { get; init; }

    /// <summary>Long-wave emissivity of the surface, from 0.5 to 1.</summary>
    public double Emissivity { get; init; } = 0.98;

    /// <summary>
    /// The recursion's look-ahead in units of depth²/diffusivity, from 0.15 to 2. Raise it for a noisy plate.
    /// </summary>
    public double LookAhead { get; init; } = 0.15;
}
