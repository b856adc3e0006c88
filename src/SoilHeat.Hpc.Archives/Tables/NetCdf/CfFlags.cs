namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>Finds a file's variables of quality flags.</summary>
internal static class CfFlags
{
    private static readonly string[] LegendNames = ["flag_meanings", "flag_values", "flag_masks", "flag_method"];

    /// <summary>For each variable of flags, the variables that it is about.</summary>
    public static Dictionary<string, List<Variable>> SubjectsIn(NetCdfFile file)
    {
        var subjects = new Dictionary<string, List<Variable>>();
        foreach (var variable in file.Variables)
        {
            var (name, _, _, attributes) = variable;

            // The habits of ARM, PLUMBER2, OzFlux and others, and then CF's own way.
            string[] byName =
            [
                $"qc_{name}",
                $"{name}_qc",
                $"{name}_QCFlag",
                $"{name}_QC",
                $"{name}_flag",
                $"flag_{name}",
            ];
            var declared = attributes.Words("ancillary_variables").Select(file.Find).Where(IsFlags);
            foreach (var flags in byName.Select(file.Find).Concat(declared).OfType<Variable>())
            {
                subjects.TryAdd(flags.Name, []);
                if (subjects[flags.Name].LastOrDefault() != variable)
                {
                    subjects[flags.Name].Add(variable);
                }
            }
        }

        return subjects;
    }

    private static bool IsFlags(Variable? variable) =>
        variable is not null
        && (
            Array.Exists(LegendNames, variable.Attributes.ContainsKey)
            || variable.Attributes.Text("standard_name").EndsWith("_flag", StringComparison.Ordinal)
        );
}
