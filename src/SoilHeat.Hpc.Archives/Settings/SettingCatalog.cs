using SoilHeat.Hpc.Archives.Methods;

namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>Every setting. The options, the config keys, their help and their checks all come from this list.</summary>
internal static class SettingCatalog
{
    private static readonly NumberRule SensorDepth = new(0, 10, "m", _ => null, (s, _) => s);
    private static readonly NumberRule PlateProperty = new(1e-4, 10, "", _ => null, (s, _) => s)
    {
        Hint = " Give THICKNESS,DIAMETER,CONDUCTIVITY in m, m and W/m/K.",
    };

    private static readonly NumberRule Diffusivity = new(
        1e-8,
        1e-5,
        "m²/s",
        s => s.Diffusivity,
        (s, v) => s with { Diffusivity = v, DiffusivitySource = DiffusivitySource.Given }
    )
    {
        SweepColumn = "diffusivity_m2_s",
        Hint = " Soils have 2e-7 (dry) to 1e-6 (wet sand); auto and moisture work it out from the data.",
    };

    public static IReadOnlyList<Setting> All { get; } =
    [
        new(
            "method",
            "A,B",
            $"{string.Join(", ", MethodCatalog.Names)}, or all that the data allow [default: wbz12]",
            (s, t) => s with { Methods = MethodCatalog.Parse(Setting.Split(t)) }
        ),
        new("plate", "COL,...", "Plate columns, W/m²; replicates are averaged [default: by standard names]", (s, t) =>
            s with
            {
                Plates = Setting.Split(t),
            }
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
        Setting.Of(
            "target-depth",
            "M",
            "Depth of the result, m [default: 0, the surface]",
            new(0, 1, "m", s => s.TargetDepthMetres, (s, v) => s with { TargetDepthMetres = v })
        ),
        new(
            "diffusivity",
            "K|auto|moisture",
            "m²/s, typically 2e-7 to 1e-6; or fitted to two temperature depths; or from water content",
            (s, t) =>
                t.Trim().ToLowerInvariant() switch
                {
                    "auto" => s with { Diffusivity = null, DiffusivitySource = DiffusivitySource.Auto },
                    "moisture" => s with { Diffusivity = null, DiffusivitySource = DiffusivitySource.Moisture },
                    _ => Diffusivity.Set(s, Diffusivity.Parse(t)),
                }
        )
        {
            Number = Diffusivity,
        },
        new(
            "fit-depths",
            "M,M",
            "The two sensor depths for --diffusivity auto, m [default: the shallowest, and the one nearest the plate]",
            (s, t) => s with { FitDepthsMetres = Array.ConvertAll(Setting.Split(t), SensorDepth.Parse) }
        ),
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
            (s, t) =>
                Array.ConvertAll(Setting.Split(t), PlateProperty.Parse)
                    is [var thickness, var diameter, var conductivity]
                    ? s with
                    {
                        Philip = new(thickness, diameter, conductivity),
                    }
                    : throw new FormatException("must be THICKNESS,DIAMETER,CONDUCTIVITY, such as 0.005,0.08,0.8.")
        ),
        new("soil-temperature", "COL@M,...", "Soil temperature columns, °C or K, and their depths in m", (s, t) =>
            s with
            {
                SoilTemperature = Sensors(t),
            }
        ),
        new(
            "soil-water",
            "COL@M,...",
            "Water content columns, % or m³/m³, and their depths in m [default: the top SWC]",
            (s, t) => s with { SoilWater = Sensors(t) }
        ),
        Setting.Of(
            "porosity",
            "P",
            "Pore volume, m³/m³ [default: 0.45]",
            new(0.05, 0.9, "m³/m³", s => s.Porosity, (s, v) => s with { Porosity = v }) { SweepColumn = "porosity" }
        ),
        Setting.Of(
            "quartz",
            "Q",
            "Quartz share of the solids, 0 to 1 [default: 0.5]",
            new(0, 1, "", s => s.Quartz, (s, v) => s with { Quartz = v }) { SweepColumn = "quartz" }
        ),
        Setting.Of(
            "organic",
            "F",
            "Organic matter, m³ per m³ of soil [default: 0.02]",
            new(0, 0.9, "m³/m³", s => s.Organic, (s, v) => s with { Organic = v }) { SweepColumn = "organic" }
        ),
        Setting.Choice<SoilTexture>("texture", "For the conductivity model [default: fine-sand]", (s, v) =>
            s with
            {
                Texture = v,
            }
        ),
        Setting.Choice<ConductivityModel>(
            "conductivity-model",
            "Conductivity from water content [default: johansen]",
            (s, v) => s with { ConductivityModel = v }
        ),
        Setting.Of(
            "conductivity",
            "L",
            "W/m/K [default: diffusivity times heat capacity, or else the model's]",
            new(0.02, 5, "W/m/K", s => s.Conductivity, (s, v) => s with { Conductivity = v })
            {
                SweepColumn = "conductivity_w_m_k",
            }
        ),
        Setting.Of(
            "heat-capacity",
            "C",
            "J/m³/K [default: from water content]",
            new(1e5, 5e6, "J/m³/K", s => s.HeatCapacity, (s, v) => s with { HeatCapacity = v })
            {
                SweepColumn = "heat_capacity_j_m3_k",
            }
        ),
        Setting.Of(
            "water-offset",
            "D",
            "Added to every water content, m³/m³ [default: 0]",
            new(-0.5, 0.5, "m³/m³", s => s.WaterOffset, (s, v) => s with { WaterOffset = v })
            {
                SweepColumn = "water_offset",
            }
        ),
        Setting.Of(
            "emissivity",
            "E",
            "Long-wave emissivity of the surface [default: 0.98]",
            new(0.5, 1, "", s => s.Emissivity, (s, v) => s with { Emissivity = v })
        ),
        Setting.Of(
            "look-ahead",
            "H",
            "In units of depth²/diffusivity; raise it for a noisy plate [default: 0.15]",
            new(0.15, 2, "", s => s.LookAhead, (s, v) => s with { LookAhead = v }) { SweepColumn = "look_ahead" }
        ),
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
            "surface-temperature",
            "COL|longwave",
            "°C or K [default: T_SURFACE or T_CANOPY, or else longwave]",
            (s, t) => s with { SurfaceTemperature = t }
        ),
        new("air-temperature", "COL", "°C or K [default: TA]", (s, t) => s with { AirTemperature = t }),
        new("net-radiation", "COL", "W/m², positive downward [default: NETRAD]", (s, t) => s with { NetRadiation = t }),
        new("sensible-heat", "COL", "W/m², positive upward [default: H]", (s, t) => s with { SensibleHeat = t }),
        new("latent-heat", "COL", "W/m², positive upward [default: LE]", (s, t) => s with { LatentHeat = t }),
        new("longwave-in", "COL", "W/m² [default: LW_IN]", (s, t) => s with { LongwaveIn = t }),
        new("longwave-out", "COL", "W/m² [default: LW_OUT]", (s, t) => s with { LongwaveOut = t }),
        .. Array.ConvertAll<Setting, Setting>(
            [
                new(
                    "time-column",
                    "COL[,COL]",
                    "The time stamps, or dates and times [default: by standard names]",
                    (s, t) => s with { TimeColumns = Setting.Split(t) }
                ),
                Setting.Choice<Stamp>(
                    "stamp",
                    "What a lone time stamp marks [default: inferred and reported]",
                    (s, v) => s with { Stamp = v }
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
                Setting.Choice<WaterUnit>(
                    "water-unit",
                    "Unit of water content [default: inferred and reported]",
                    (s, v) => s with { WaterUnit = v }
                ),
                new("sheet", "NAME", "Sheet of a workbook [default: the one with a time series]", (s, t) =>
                    s with
                    {
                        Sheet = t,
                    }
                ),
            ],
            setting => setting with { IsForReading = true }
        ),
    ];

    public static Setting? Find(string name) => All.FirstOrDefault(setting => setting.Name == name);

    /// <summary>The checks that parsing cannot make: settings from a program, and settings that conflict.</summary>
    public static SiteSettings Check(SiteSettings settings)
    {
        foreach (var setting in All)
        {
            if (setting.Number?.Get(settings) is { } value && !setting.Number.Allows(value))
            {
                throw new SettingsException(Invariant($"{setting.Name} is {value:G6}; it {setting.Number.Demand}"));
            }
        }

        var problem = settings switch
        {
            _ when settings.Organic + (settings.Porosity ?? SoilState.DefaultPorosity) > 1 + 1e-12 =>
                "organic and porosity add up to more than 1. Lower one.",
            { Philip: { } plate } when plate.ThicknessMetres > plate.DiameterMetres / 2 =>
                "philip takes the thickness first, then the diameter.",
            { FitDepthsMetres: not ([] or [_, _]) } => "fit-depths takes two depths, such as 0.05,0.1.",
            { TimeColumns.Count: > 2 } => "time-column takes one column, or a date column and a time column.",
            _ when settings
                    .SoilTemperature.Concat(settings.SoilWater)
                    .FirstOrDefault(sensor => !SensorDepth.Allows(sensor.DepthMetres))
                    is { } sensor => $"The depth of {sensor.Column} {SensorDepth.Demand}",
            _ => null,
        };
        var methods = new Assignment(All[0], string.Join(',', settings.Methods), "method");
        return problem is null ? methods.ApplyTo(settings) : throw new SettingsException(problem);
    }

    private static Sensor[] Sensors(string text) =>
        Array.ConvertAll(Setting.Split(text), item =>
            item.LastIndexOf('@') is > 0 and var at
                ? new Sensor(
                    item[..at].Trim(),
                    (SensorDepth with { Hint = " Depths follow @, as in TS_1_1_1@0.05." }).Parse(item[(at + 1)..])
                )
                : throw new FormatException(
                    "must give each column's depth in metres, as in TS_1_1_1@0.02,TS_1_2_1@0.05."
                )
        );
}
