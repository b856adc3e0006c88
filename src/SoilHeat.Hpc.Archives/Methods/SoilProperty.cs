namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>A property of the soil as the settings resolve it, with what it rests on.</summary>
/// <param name="Scale">The value itself, or with a curve the factor on that.</param>
/// <param name="Curve">How it follows the water content; null for a constant.</param>
internal sealed record SoilProperty(double Scale, MoistureCurve? Curve = null)
{
    /// <summary>The numeric settings that went into it.</summary>
    public (string Name, double Value)[] Settings { get; init; } = [];

    /// <summary>What was assumed or fitted for it.</summary>
    public Note[] Notes { get; init; } = [];

    public static SoilProperty Given(string setting, double value) => new(value) { Settings = [(setting, value)] };

    /// <summary>This property, resting also on those that it was worked out from.</summary>
    public SoilProperty From(SoilProperty first, SoilProperty second) =>
        this with
        {
            Settings = [.. first.Settings, .. second.Settings],
            Notes = [.. first.Notes, .. second.Notes],
        };
}
