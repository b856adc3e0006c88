using SoilHeat.Hpc.Archives.Checks;
using SoilHeat.Hpc.Archives.Settings;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Hands the catalogue of settings the names that only the layers above it know.</summary>
internal static class KnownSettings
{
    public static SettingCatalog Catalog { get; } = new(MethodCatalog.Names, CheckCatalog.Names);
}
