namespace SoilHeat.Hpc.Archives;

public sealed partial record SiteSettings
{
    /// <summary>
    /// The surface temperature's column, or <c>longwave</c>. This and those below are found by standard names when
    /// null.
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

    /// <summary>Incoming short-wave radiation's column, W/m². The checks use it if there is no net radiation.</summary>
    public string? ShortwaveIn { get; init; }

    /// <summary>Precipitation's column, mm per step, which shows heavy rain.</summary>
    public string? Precipitation { get; init; }

    /// <summary>Snow depth's column, cm.</summary>
    public string? SnowDepth { get; init; }
}
