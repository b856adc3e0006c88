namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The physical settings of the methods for one site and period.</summary>
public sealed record MethodSettings
{
    /// <summary>Depth of the plate, m. It is never guessed.</summary>
    public double? PlateDepth { get; init; }

    /// <summary>Depth at which the flux is wanted, m; 0 is the surface.</summary>
    public double TargetDepth { get; init; }

    /// <summary>Where the thermal diffusivity comes from.</summary>
    public DiffusivitySource DiffusivitySource { get; init; }

    /// <summary>Thermal diffusivity, m²/s, when <see cref="DiffusivitySource"/> is <see cref="DiffusivitySource.Given"/>.</summary>
    public double? Diffusivity { get; init; }

    /// <summary>Thermal conductivity, W/m/K. When null it follows from the other settings and the water content.</summary>
    public double? Conductivity { get; init; }

    /// <summary>Pore volume, m³/m³.</summary>
    public double? Porosity { get; init; }

    /// <summary>Quartz share of the solids, 0 to 1.</summary>
    public double Quartz { get; init; } = 0.5;

    /// <summary>Organic matter, m³/m³ of soil.</summary>
    public double Organic { get; init; } = 0.02;

    /// <summary>Added to every water content, m³/m³.</summary>
    public double WaterOffset { get; init; }

    /// <summary>Long-wave emissivity of the surface, 0 to 1.</summary>
    public double Emissivity { get; init; } = 0.98;

    /// <summary>Look-ahead of the recursion in units of depth²/diffusivity. Raise it for a noisy plate.</summary>
    public double LookAhead { get; init; } = 0.15;

    /// <summary>The longest gap that is interpolated and reported. Longer ones give missing results.</summary>
    public TimeSpan MaxGap { get; init; } = TimeSpan.FromHours(2);
}

/// <summary>Where the thermal diffusivity comes from.</summary>
public enum DiffusivitySource
{
    /// <summary>The number in <see cref="MethodSettings.Diffusivity"/>.</summary>
    Given,

    /// <summary>Fitted to soil temperatures at two depths.</summary>
    Auto,

    /// <summary>From the water content, varying in time.</summary>
    Moisture,
}
