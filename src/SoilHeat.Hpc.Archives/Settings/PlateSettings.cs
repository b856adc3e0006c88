namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>Where the plates are, and what is done to their readings.</summary>
internal static class PlateSettings
{
    private static readonly NumberRule PlateProperty = NumberRule.Between(1e-4, 10, "") with
    {
        Hint = " Give THICKNESS,DIAMETER,CONDUCTIVITY in m, m and W/m/K.",
    };

    public static Setting[] Position =>
        [
            new(
                "plate",
                "COL,...",
                "Plate columns, W/m²; replicates are averaged [default: by standard names]",
                (s, t) => s with { Plates = Setting.Split(t) }
            ),
            Setting.Of(
                "plate-depth",
                "M",
                "Depth of the plates, m. It is never guessed; -0.08 means 0.08",
                new(0, 1, "m", s => s.PlateDepthMetres, (s, v) => s with { PlateDepthMetres = v })
                {
                    SweepColumn = "plate_depth_m",
                    Hint = " For 8 cm, give 0.08.",
                }
            ),
        ];

    public static Setting[] Corrections =>
        [
            new("minus-storage", "COL,...", "Storage term that the plate columns already include, W/m²", (s, t) =>
                s with
                {
                    MinusStorage = Setting.Split(t),
                }
            ),
            Setting.Choice<PlateSign>("plate-sign", "Which way the file counts as positive [default: down]", (s, v) =>
                s with
                {
                    PlateSign = v,
                }
            ),
            new(
                "philip",
                "M,M,L",
                "Philip's correction for a plate of this thickness (m), diameter (m) and conductivity (W/m/K)",
                (s, t) => s with { Philip = ParsePlate(t) }
            ),
        ];

    public static void Check(SiteSettings settings)
    {
        if (settings.Philip is { } plate && plate.ThicknessMetres > plate.DiameterMetres / 2)
        {
            throw new SettingsException("philip takes the thickness first, then the diameter.");
        }
    }

    private static FluxPlate ParsePlate(string text)
    {
        var numbers = Array.ConvertAll(Setting.Split(text), PlateProperty.Parse);
        if (numbers is not [var thickness, var diameter, var conductivity])
        {
            throw new FormatException("must be THICKNESS,DIAMETER,CONDUCTIVITY, such as 0.005,0.08,0.8.");
        }

        return new(thickness, diameter, conductivity);
    }
}
