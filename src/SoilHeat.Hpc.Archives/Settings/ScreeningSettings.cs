namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>Which readings are left out, and which gaps are bridged.</summary>
internal static class ScreeningSettings
{
    public static Setting[] All =>
        [
            Setting.Of(
                "max-gap",
                "HOURS",
                "Longest gap to interpolate and report [default: 2]",
                new(0, 240, "hours", s => s.MaxGapHours, (s, v) => s with { MaxGapHours = v })
            ),
            Setting.Of(
                "plate-min",
                "W",
                "Screen out plate readings below this, W/m² [default: -250]",
                new(-1500, 0, "W/m²", s => s.PlateMin, (s, v) => s with { PlateMin = v })
            ),
            Setting.Of(
                "plate-max",
                "W",
                "Screen out plate readings above this, W/m² [default: 400]",
                new(0, 1500, "W/m²", s => s.PlateMax, (s, v) => s with { PlateMax = v })
            ),
            Setting.Of(
                "spike-limit",
                "W",
                "Smallest one-step jump of a plate that can be a spike, W/m²; 0 keeps all spikes [default: 60]",
                new(0, 1500, "W/m²", s => s.SpikeLimit, (s, v) => s with { SpikeLimit = v })
            ),
            new(
                "flag-column",
                "[SENSOR=]COL,...",
                "Columns that are not 0 where a sensor, or else the plate, is bad [default: G_QC, qc_G and the like]",
                (s, t) => s with { FlagColumns = Array.ConvertAll(Setting.Split(t), ParseFlag) }
            ),
        ];

    public static Setting SkipChecks(NameList checks) =>
        new("skip-checks", "A,B", $"Checks to turn off: {checks}, or all", (s, t) =>
            s with
            {
                SkipChecks = t.Trim().Length == 0 ? [] : checks.Parse(t),
            }
        );

    private static FlagColumn ParseFlag(string text)
    {
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        return parts.Length == 2 ? new(parts[1], parts[0]) : new(text);
    }
}
