using System.Text.Json;

namespace SoilHeat.Hpc.Archives.Results;

/// <summary>What the CF conventions would say of each series of a result, which its name tells.</summary>
internal static class CfAttributes
{
    private const string FlagSuffix = "_QC";
    private const string FluxUnits = "W m-2";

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

        if (Described(name) is { } described)
        {
            return described;
        }

        if (name != "G_Z" && !name.StartsWith("G0_", StringComparison.Ordinal))
        {
            return [];
        }

        // Only a flux has flags of its own. The series beside it, such as its uncertainty, share just the unit.
        Dictionary<string, object> attributes = new() { ["long_name"] = name, ["units"] = FluxUnits };
        if (Array.Exists(table, column => column.Name == name + FlagSuffix))
        {
            attributes["long_name"] = "Soil heat flux at the depth of the run, positive downward";
            attributes["standard_name"] = "downward_heat_flux_in_soil";
            attributes["ancillary_variables"] = name + FlagSuffix;
        }

        return attributes;
    }

    /// <summary>A merge of shards has only the names of a sweep's columns to go by.</summary>
    private static Dictionary<string, object>? Described(string name) =>
        name switch
        {
            "T_RISE_Z" => Number("Temperature rise at the depth of the run", "K"),
            "G0_P05" => Number("5% quantile of the soil heat flux over the draws", FluxUnits),
            "G0_P50" => Number("Median of the soil heat flux over the draws", FluxUnits),
            "G0_P95" => Number("95% quantile of the soil heat flux over the draws", FluxUnits),
            "site" => Text("Site"),
            "plate_depth_m" => Number("Depth of the plate", "m"),
            "diffusivity_m2_s" => Number("Thermal diffusivity of the soil", "m2 s-1"),
            "conductivity_w_m_k" => Number("Thermal conductivity of the soil", "W m-1 K-1"),
            "heat_capacity_j_m3_k" => Number("Volumetric heat capacity of the soil", "J m-3 K-1"),
            "porosity" => Number("Porosity", "m3 m-3"),
            "organic" => Number("Organic matter, by volume", "m3 m-3"),
            "quartz" => Number("Share of quartz in the solids", "1"),
            "water_offset" => Number("Offset added to the water content", "m3 m-3"),
            "look_ahead" => Number("Look-ahead, as a share of depth^2/diffusivity", "1"),
            "n" => Number("Number of steps scored", "1"),
            "rmse" => Number("Root mean square of the miss", FluxUnits),
            "nme" => Number("Summed absolute miss, over the summed magnitude of the target", "percent"),
            "bias" => Number("Mean of the miss", FluxUnits),
            "slope" => Number("Slope of the regression line", "1"),
            "r2" => Number("Coefficient of determination of the regression line", "1"),
            "mean" => Number("Mean soil heat flux", FluxUnits),
            "amplitude" => Number("Amplitude of the daily sinusoid of the soil heat flux", FluxUnits),
            "peak_hour" => Number("Hour of day at which the daily sinusoid peaks", "h"),
            "score" => Text("Score whose variance is shared out"),
            "setting" => Text("Setting that was varied"),
            "first" => Number("First-order Sobol index", "1"),
            "first_low" => Number("Lower end of the 95% interval of the first-order Sobol index", "1"),
            "first_high" => Number("Upper end of the 95% interval of the first-order Sobol index", "1"),
            "total" => Number("Total Sobol index", "1"),
            "total_low" => Number("Lower end of the 95% interval of the total Sobol index", "1"),
            "total_high" => Number("Upper end of the 95% interval of the total Sobol index", "1"),
            _ => null,
        };

    private static Dictionary<string, object> Text(string longName) => new() { ["long_name"] = longName };

    private static Dictionary<string, object> Number(string longName, string units) =>
        new() { ["long_name"] = longName, ["units"] = units };
}
