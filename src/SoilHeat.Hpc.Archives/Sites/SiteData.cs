namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A site's measurements by role: screened interval means on one time axis, NaN where missing.</summary>
/// <param name="Site">The site's name.</param>
/// <param name="Time">The axis that every series shares.</param>
public sealed record SiteData(string Site, TimeAxis Time)
{
    /// <summary>Mean of the plates, W/m², positive downward, without any storage term.</summary>
    public Measurement? Plate { get; init; }

    /// <summary>Soil temperatures, °C, from shallow to deep, one per depth.</summary>
    public IReadOnlyList<DepthSeries> SoilTemperature { get; init; } = [];

    /// <summary>Volumetric water contents, m³/m³, from shallow to deep, one per depth.</summary>
    public IReadOnlyList<DepthSeries> SoilWater { get; init; } = [];

    /// <summary>The lowest soil temperature known at each step, °C, sensors of unknown depth included.</summary>
    public double[]? ColdestSoil { get; init; }

    /// <summary>Temperature of the soil surface or canopy from a sensor, °C.</summary>
    public Measurement? SurfaceTemperature { get; init; }

    /// <summary>Air temperature, °C.</summary>
    public Measurement? AirTemperature { get; init; }

    /// <summary>Incoming long-wave radiation, W/m².</summary>
    public Measurement? LongwaveIn { get; init; }

    /// <summary>Outgoing long-wave radiation, W/m².</summary>
    public Measurement? LongwaveOut { get; init; }

    /// <summary>Net radiation, W/m², positive downward.</summary>
    public Measurement? NetRadiation { get; init; }

    /// <summary>Sensible heat flux, W/m², positive upward.</summary>
    public Measurement? SensibleHeat { get; init; }

    /// <summary>Latent heat flux, W/m², positive upward.</summary>
    public Measurement? LatentHeat { get; init; }
}

/// <summary>One measured quantity.</summary>
/// <param name="Source">The column or columns it came from, for messages.</param>
/// <param name="Values">One value per step, NaN where missing.</param>
/// <param name="Filled">True where the data provider gap-filled the value; null when none was.</param>
public sealed record Measurement(string Source, double[] Values, bool[]? Filled = null);

/// <summary>A quantity measured in the soil.</summary>
/// <param name="Depth">Depth below the surface, m.</param>
/// <param name="Series">The measurements.</param>
public sealed record DepthSeries(double Depth, Measurement Series);
