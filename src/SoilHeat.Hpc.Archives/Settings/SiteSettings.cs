using SoilHeat.Hpc.Archives.Settings;

namespace SoilHeat.Hpc.Archives;

/// <summary>
/// How to read and process one site. Each property is the option of the like name in <c>soilheat process --help</c>.
/// </summary>
public sealed record SiteSettings
{
    /// <summary>Methods by name, such as <c>wbz12</c>, or <c>all</c> for those that the data allow.</summary>
    public IReadOnlyList<string> Methods { get; init; } = ["wbz12"];

    /// <summary>Plate columns, which are averaged. When empty they are found by their standard names.</summary>
    public IReadOnlyList<string> Plates { get; init; } = [];

    /// <summary>Depth of the plates, from 0 to 1. It is never guessed.</summary>
    public double? PlateDepthMetres { get; init; }

    /// <summary>Depth at which the flux is wanted, from 0 (the surface) to 1.</summary>
    public double TargetDepthMetres { get; init; }

    /// <summary>Storage columns that the plate columns already include, W/m².</summary>
    public IReadOnlyList<string> MinusStorage { get; init; } = [];

    /// <summary>Which way the plate columns count as positive; downward when null.</summary>
    public PlateSign? PlateSign { get; init; }

    /// <summary>Plate readings below this are screened out, W/m², positive downward.</summary>
    public double PlateMin { get; init; } = -250;

    /// <summary>Plate readings above this are screened out, W/m².</summary>
    public double PlateMax { get; init; } = 400;

    /// <summary>
    /// The smallest one-step jump of a plate that can count as a spike, W/m²; 0 keeps all spikes in all sensors.
    /// </summary>
    public double SpikeLimit { get; init; } = 60;

    /// <summary>The plate's shape and conductivity, for Philip's correction; null for none.</summary>
    public FluxPlate? Philip { get; init; }

    /// <summary>
    /// Thermal diffusivity, m²/s, from 1e-8 to 1e-5, when <see cref="DiffusivitySource"/> is
    /// <see cref="DiffusivitySource.Given"/>.
    /// </summary>
    public double? Diffusivity { get; init; }

    /// <summary>Where the diffusivity comes from.</summary>
    public DiffusivitySource DiffusivitySource { get; init; }

    /// <summary>
    /// The two sensor depths that a fitted diffusivity uses. When empty, the shallowest and the one nearest the plate.
    /// </summary>
    public IReadOnlyList<double> FitDepthsMetres { get; init; } = [];

    /// <summary>Soil temperature columns, °C or K. Those at one depth are averaged.</summary>
    public IReadOnlyList<Sensor> SoilTemperature { get; init; } = [];

    /// <summary>Water content columns, in percent or m³/m³. When empty, the top standard column stands for all depths.</summary>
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
    /// Thermal conductivity, W/m/K, from 0.02 to 5. When null it is diffusivity times heat capacity, or else the model's.
    /// </summary>
    public double? Conductivity { get; init; }

    /// <summary>Heat capacity, J/m³/K, from 1e5 to 5e6. When null it follows from water content.</summary>
    public double? HeatCapacity { get; init; }

    /// <summary>Added to every water content, m³/m³, from −0.5 to 0.5.</summary>
    public double WaterOffset { get; init; }

    /// <summary>Long-wave emissivity of the surface, from 0.5 to 1.</summary>
    public double Emissivity { get; init; } = 0.98;

    /// <summary>The recursion's look-ahead in units of depth²/diffusivity, from 0.15 to 2. Raise it for a noisy plate.</summary>
    public double LookAhead { get; init; } = 0.15;

    /// <summary>The longest gap that is interpolated and reported, from 0 to 240. Longer ones give missing results.</summary>
    public double MaxGapHours { get; init; } = 2;

    /// <summary>
    /// The surface temperature's column, or <c>longwave</c>. This and the next six are found by standard names when null.
    /// </summary>
    public string? SurfaceTemperature { get; init; }

    /// <summary>The air temperature's column.</summary>
    public string? AirTemperature { get; init; }

    /// <summary>Net radiation's column, W/m², positive downward.</summary>
    public string? NetRadiation { get; init; }

    /// <summary>Sensible heat's column, W/m², positive upward.</summary>
    public string? SensibleHeat { get; init; }

    /// <summary>Latent heat's column, W/m², positive upward.</summary>
    public string? LatentHeat { get; init; }

    /// <summary>Incoming long-wave radiation's column, W/m².</summary>
    public string? LongwaveIn { get; init; }

    /// <summary>Outgoing long-wave radiation's column, W/m².</summary>
    public string? LongwaveOut { get; init; }

    /// <summary>The time column, or a date column and a time column. When empty they are found by name.</summary>
    public IReadOnlyList<string> TimeColumns { get; init; } = [];

    /// <summary>What a lone time stamp marks; when null, it is inferred and noted.</summary>
    public Stamp? Stamp { get; init; }

    /// <summary>The order within dates such as 01/02/2024; when null, the file must settle it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>A .NET date format, or <c>unix</c>, for stamps that are not recognised.</summary>
    public string? TimeFormat { get; init; }

    /// <summary>Further codes for a missing value.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>The unit of water content; when null, it is inferred and noted.</summary>
    public WaterUnit? WaterUnit { get; init; }

    /// <summary>The sheet of a workbook; when null, the only one that holds a time series.</summary>
    public string? Sheet { get; init; }

    /// <summary>What the measurement height table says of this site's columns.</summary>
    internal IReadOnlyList<HeightEntry>? Heights { get; init; }

    /// <summary>A default depth, which the height table overrides.</summary>
    internal double? FallbackPlateDepth { get; init; }
}
