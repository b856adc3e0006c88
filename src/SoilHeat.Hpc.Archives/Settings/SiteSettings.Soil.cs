namespace SoilHeat.Hpc.Archives;

public sealed partial record SiteSettings
{
    /// <summary>Assumed when <see cref="Porosity"/> is null, m³/m³.</summary>
    internal const double DefaultPorosity = 0.45;

    /// <summary>
    /// Thermal diffusivity, m²/s, from 1e-8 to 1e-5, when <see cref="DiffusivitySource"/> is
    /// <see cref="DiffusivitySource.Given"/>.
    /// </summary>
    public double? Diffusivity { get; init; }

    /// <summary>Where the diffusivity comes from.</summary>
    public DiffusivitySource DiffusivitySource { get; init; }

    /// <summary>
    /// Two thermometers' depths, for a diffusivity fitted to those alone. When empty, it is fitted to the profile.
    /// </summary>
    public IReadOnlyList<double> FitDepthsMetres { get; init; } = [];

    /// <summary>Soil temperature columns, °C or K. Those at one depth are averaged.</summary>
    public IReadOnlyList<Sensor> SoilTemperature { get; init; } = [];

    /// <summary>
    /// Water content columns, in percent or m³/m³. When empty, the top standard column stands for all depths.
    /// </summary>
    public IReadOnlyList<Sensor> SoilWater { get; init; } = [];

    /// <summary>Pore volume, m³/m³, from 0.05 to 0.9; when null, 0.45 is assumed and noted.</summary>
    public double? Porosity { get; init; }

    /// <summary>Quartz share of the solids, from 0 to 1.</summary>
    public double Quartz { get; init; } = 0.5;

    /// <summary>Organic matter, m³ per m³ of soil, from 0 to 1 − porosity.</summary>
    public double Organic { get; init; } = 0.02;

    /// <summary>The texture that the conductivity model uses.</summary>
    public SoilTexture Texture { get; init; } = SoilTexture.FineSand;

    /// <summary>How conductivity follows from water content.</summary>
    public ConductivityModel ConductivityModel { get; init; }

    /// <summary>
    /// Thermal conductivity, W/m/K, from 0.02 to 5. When null it is diffusivity times heat capacity, or else the
    /// model's.
    /// </summary>
    public double? Conductivity { get; init; }

    /// <summary>Heat capacity, J/m³/K, from 1e5 to 5e6. When null it follows from water content.</summary>
    public double? HeatCapacity { get; init; }

    /// <summary>Added to every water content, m³/m³, from −0.5 to 0.5.</summary>
    public double WaterOffset { get; init; }
}
