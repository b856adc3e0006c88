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
        ];
}
