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
