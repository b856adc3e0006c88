namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>What a method needs that can be checked before any file is read.</summary>
[Flags]
internal enum Needs
{
    Nothing = 0,
    PlateDepth = 1,
    Diffusivity = 2,
    Temperatures = 4,

    /// <summary>It reads the plate and nothing else, so it depends only on depth²/diffusivity.</summary>
    OnlyPlate = 8 | PlateDepth | Diffusivity,
}

/// <summary>A way to the flux at the target depth, W/m², one value per step in an array of its own.</summary>
internal sealed record Method(string Name, Needs Needs, Func<MethodInput, double[]> Flux)
{
    public string? MissingSetting(SiteSettings settings) =>
        Needs.HasFlag(Needs.PlateDepth) && settings is { PlateDepthMetres: null, Heights: null }
            ? MethodInput.NoPlateDepth
        : Needs.HasFlag(Needs.Diffusivity)
        && settings is { Diffusivity: null, DiffusivitySource: DiffusivitySource.Given }
            ? SoilState.NoDiffusivity
        : (
            Needs.HasFlag(Needs.Temperatures)
            || (Needs != Needs.Nothing && settings.DiffusivitySource == DiffusivitySource.Auto)
        ) && settings is { SoilTemperature: [], Heights: null }
            ? $"Soil temperatures at known depths are needed. {MethodInput.NoTemperatures}"
        : null;

    public MethodResult Run(MethodInput input)
    {
        if (Needs.HasFlag(Needs.PlateDepth) && input.Data.Plate is null)
        {
            throw input.Data.Lacks(Sites.Role.Plate);
        }

        var flux = MissingSetting(input.Settings) is { } missing ? throw new InputException(missing) : Flux(input);
        return new(Name, flux, input.Flags.Apply(flux));
    }
}

internal static class MethodCatalog
{
    private static readonly Method[] All =
    [
        new("wbz12", Needs.OnlyPlate, PlateMethods.LookAhead),
        new("wbz12-trapezoid", Needs.OnlyPlate, PlateMethods.Trapezoid),
        new("wbz12-s", Needs.OnlyPlate, DailySinusoids.Flux),
        new("calorimetric", Needs.PlateDepth | Needs.Temperatures, StorageMethods.Calorimetric),
        new("simple-measurement", Needs.PlateDepth | Needs.Temperatures, StorageMethods.SimpleMeasurement),
        new("gradient", Needs.Temperatures, TemperatureMethods.Gradient),
        new("gradient-storage", Needs.Temperatures, StorageMethods.GradientPlusStorage),
        new("tdec", Needs.Temperatures, TdecMethod.Flux),
        new("half-order", Needs.Temperatures, TemperatureMethods.HalfOrder),
        new("harmonic", Needs.Temperatures, input => TemperatureMethods.Harmonics(input, 12)),
        new("sinusoid", Needs.Temperatures, input => TemperatureMethods.Harmonics(input, 1)),
        new("force-restore", Needs.Temperatures, TemperatureMethods.ForceAndRestore),
        new("leuning", Needs.OnlyPlate, PlateMethods.Leuning),
        new("asce", Needs.Nothing, ReferenceCropMethods.Asce),
        new("fao56", Needs.Nothing, ReferenceCropMethods.Monthly),
    ];

    public static string[] Names { get; } = Array.ConvertAll(All, method => method.Name);

    /// <summary>Whether a sweep can score the method inside the kernel, as one batch.</summary>
    public static bool IsOneKernel(string name) => name is "wbz12" or "wbz12-trapezoid";

    public static Method Get(string name) => All[Array.IndexOf(Names, name)];
}
