using System.Text.Json;

namespace SoilHeat.Hpc.Archives.Results;

/// <summary>What the CF conventions would say of each series of a result, which its name tells.</summary>
internal static class CfAttributes
{
    private const string FlagSuffix = "_QC";

    /// <returns>Each a text, or an array of doubles.</returns>
    public static Dictionary<string, object> Of(string name, Column[] table)
    {
        if (name.EndsWith(FlagSuffix, StringComparison.Ordinal))
        {
            var meanings = Enum.GetNames<Quality>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName);
            return new()
            {
                ["standard_name"] = "quality_flag",
                ["long_name"] = $"Quality of {name[..^FlagSuffix.Length]}",
                ["flag_values"] = Array.ConvertAll(Enum.GetValues<Quality>(), quality => (double)quality),
                ["flag_meanings"] = string.Join(' ', meanings),
            };
        }

        if (name == "T_RISE_Z")
        {
            return new() { ["long_name"] = "Temperature rise at the depth of the run", ["units"] = "K" };
        }

        if (name != "G_Z" && !name.StartsWith("G0_", StringComparison.Ordinal))
        {
            return [];
        }

        // Only a flux has flags of its own. The series beside it, such as its uncertainty, share just the unit.
        Dictionary<string, object> attributes = new() { ["long_name"] = name, ["units"] = "W m-2" };
        if (Array.Exists(table, column => column.Name == name + FlagSuffix))
        {
            attributes["long_name"] = "Soil heat flux at the depth of the run, positive downward";
            attributes["standard_name"] = "downward_heat_flux_in_soil";
            attributes["ancillary_variables"] = name + FlagSuffix;
        }

        return attributes;
    }
}
