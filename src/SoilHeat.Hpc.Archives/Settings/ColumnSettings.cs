namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>The columns of what is measured above the ground.</summary>
internal static class ColumnSettings
{
    public static Setting[] All =>
        [
            new(
                "surface-temperature",
                "COL|longwave",
                "°C or K [default: T_SURFACE or T_CANOPY, or else longwave]",
                (s, t) => s with { SurfaceTemperature = t }
            ),
            new("air-temperature", "COL", "°C or K [default: TA]", (s, t) => s with { AirTemperature = t }),
            new("net-radiation", "COL", "W/m², positive downward [default: NETRAD]", (s, t) =>
                s with
                {
                    NetRadiation = t,
                }
            ),
            new("sensible-heat", "COL", "W/m², positive upward [default: H]", (s, t) => s with { SensibleHeat = t }),
            new("latent-heat", "COL", "W/m², positive upward [default: LE]", (s, t) => s with { LatentHeat = t }),
            new("longwave-in", "COL", "W/m² [default: LW_IN]", (s, t) => s with { LongwaveIn = t }),
            new("longwave-out", "COL", "W/m² [default: LW_OUT]", (s, t) => s with { LongwaveOut = t }),
            new("shortwave-in", "COL", "W/m², for the checks if there is no net radiation [default: SW_IN]", (s, t) =>
                s with
                {
                    ShortwaveIn = t,
                }
            ),
            new("precipitation", "COL", "mm per step, to flag heavy rain [default: P]", (s, t) =>
                s with
                {
                    Precipitation = t,
                }
            ),
            new("snow-depth", "COL", "cm, to flag a surface under snow [default: D_SNOW]", (s, t) =>
                s with
                {
                    SnowDepth = t,
                }
            ),
        ];
}
