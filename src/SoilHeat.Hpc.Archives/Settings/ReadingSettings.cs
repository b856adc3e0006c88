namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>How files are read. None of these can change within a site.</summary>
internal static class ReadingSettings
{
    public static Setting[] All =>
        [
            new(
                "time-column",
                "COL[,COL]",
                "The time stamps, or dates and times [default: by standard names]",
                (s, t) => s with { TimeColumns = Setting.Split(t) }
            ),
            Setting.Choice<Stamp>("stamp", "What a lone time stamp marks [default: inferred and reported]", (s, v) =>
                s with
                {
                    Stamp = v,
                }
            ),
            Setting.Choice<DateOrder>(
                "date-order",
                "For dates such as 01/02/2024 [default: the file must settle it]",
                (s, v) => s with { DateOrder = v }
            ),
            new("time-format", "FORMAT|unix", "A .NET date format, for stamps that are not recognised", (s, t) =>
                s with
                {
                    TimeFormat = t,
                }
            ),
            new(
                "missing",
                "CODE,...",
                "Further codes for a missing value, beside -9999, NAN, NA and the like",
                (s, t) => s with { MissingCodes = Setting.Split(t) }
            ),
            Setting.Choice<WaterUnit>("water-unit", "Unit of water content [default: inferred and reported]", (s, v) =>
                s with
                {
                    WaterUnit = v,
                }
            ),
            new("sheet", "NAME", "Sheet of a workbook [default: the one with a time series]", (s, t) =>
                s with
                {
                    Sheet = t,
                }
            ),
        ];

    public static void Check(SiteSettings settings)
    {
        if (settings.TimeColumns.Count > 2)
        {
            throw new SettingsException("time-column takes one column, or a date column and a time column.");
        }
    }
}
