using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>
/// What one run of a method may ask for. Every series comes without gaps and leaves its flags behind, and whatever
/// is lacking throws an <see cref="InputException"/> that says what to pass.
/// </summary>
internal sealed class MethodInput
{
    public const string NoPlateDepth =
        "The plate's depth is needed, and is never guessed. Pass --plate-depth in metres; 0.05 to 0.10 is typical.";

    public const string NoTemperatures =
        "Pass their columns and depths, as in --soil-temperature TS_1_1_1@0.02,TS_1_2_1@0.05.";

    public MethodInput(SiteData data, SiteSettings settings, EngineOptions engine, CancellationToken cancellation)
    {
        (Data, Settings, Engine, Cancellation) = (data, settings, engine, cancellation);
        (Flags, Soil) = (new(data), new(this));
    }

    public SiteData Data { get; }

    public SiteSettings Settings { get; }

    public EngineOptions Engine { get; }

    public CancellationToken Cancellation { get; }

    public QualityFlags Flags { get; }

    public SoilState Soil { get; }

    public Notes Notes { get; } = [];

    /// <summary>The numeric settings that the method read, with their values.</summary>
    public Dictionary<string, double> Used { get; } = [];

    public TimeAxis Time => Data.Time;

    public double Target => Settings.TargetDepthMetres;

    public double? KnownPlateDepth =>
        Settings.PlateDepthMetres ?? Data.Plate?.TableDepth ?? Settings.FallbackPlateDepth;

    public double PlateDepth =>
        Use(
            "plate-depth",
            KnownPlateDepth
                ?? throw new InputException(
                    (
                        Settings.Heights is null
                            ? ""
                            : "The height table gives no depth for this site's plate, or gives 0. "
                    ) + NoPlateDepth
                )
        );

    public double Use(string setting, double value) => Used[setting] = value;

    public double[] Read(Measurement series)
    {
        var bridged = Data.Bridged(series);
        Flags.Include(bridged.Flags);
        return bridged.Values;
    }

    public double[] Read(Role role) => Read(Data[role] ?? throw Data.Lacks(role));

    public double[] Plate()
    {
        var flux = Read(Data.Plate?.Flux ?? throw Data.Lacks(Role.Plate));
        if (Settings.Philip is not { } plate)
        {
            return flux;
        }

        var corrected = new double[flux.Length];
        plate.TrueFlux(flux, Soil.Conductivity(PlateDepth), corrected);
        return corrected;
    }

    /// <summary>The buried thermometers, of which there must be a number.</summary>
    public DepthSeries[] Temperatures(int needed) =>
        Array.FindAll(Data.Temperatures, sensor => sensor.Depth > 0) is var buried && buried.Length >= needed
            ? buried
            : throw new InputException(
                $"Soil temperatures at {Wording.Count(needed, "depth")} or more are needed, and {buried.Length} with data "
                    + $"are known. {NoTemperatures}"
            );

    /// <summary>°C, from a sensor at depth 0, a surface sensor, or long-wave radiation; null if there is none.</summary>
    public double[]? SurfaceTemperature()
    {
        var sensor =
            Settings.SurfaceTemperature is "longwave" ? null
            : Settings.SurfaceTemperature is not null ? Data[Role.Surface] ?? throw Data.Lacks(Role.Surface)
            : Data.Temperatures is [{ Depth: 0 } top, ..] ? top.Series
            : Data[Role.Surface];
        if (sensor is not null)
        {
            Notes.Say(
                $"The surface temperature is {sensor.Source}; under a canopy that is not the soil's (--surface-temperature)."
            );
            return Read(sensor);
        }

        if (Settings.SurfaceTemperature is null && (Data[Role.LongwaveOut] is null || Data[Role.LongwaveIn] is null))
        {
            return null;
        }

        Notes.Say(
            Invariant(
                $"The surface temperature is from long-wave radiation, at an emissivity of {Settings.Emissivity}; under a canopy that is not the soil's."
            )
        );
        var (down, surface) = (Read(Role.LongwaveIn), new double[Time.Count]);
        var up = Read(Role.LongwaveOut)
            .Select((value, n) => Math.Clamp(value, 1 + (1 - Settings.Emissivity) * Math.Abs(down[n]), 2000))
            .ToArray();
        EnergyBalance.SurfaceTemperatureKelvin(up, Array.ConvertAll(down, Math.Abs), surface, Settings.Emissivity);
        return Array.ConvertAll(surface, kelvin => kelvin - 273.15);
    }

    /// <summary>For methods that need to see the daily wave.</summary>
    public void RequireDailyWave()
    {
        if (Time.PerDay < 8 || Time.Step * Time.PerDay != TimeSpan.FromDays(1) || Time.Count < Time.PerDay)
        {
            throw new InputException(
                "At least a day is needed, in steps of at most 3 hours that divide it; "
                    + $"this is {Wording.Count(Time.Count, "step")} of {Wording.Step(Time.Step)}."
            );
        }

        Flags.Settles = true;
    }
}
