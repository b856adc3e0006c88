namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>What a file says of its variables of quality flags.</summary>
internal static class CfFlags
{
    /// <summary>For each variable of flags, the variable that it is about.</summary>
    public static Dictionary<string, Variable> SubjectsIn(NetCdfFile file)
    {
        var subjects = new Dictionary<string, Variable>();
        foreach (var variable in file.Variables)
        {
            var (name, _, _, attributes) = variable;

            // The habits of ARM, PLUMBER2 and OzFlux, and then CF's own way.
            string[] byName = [$"qc_{name}", $"{name}_qc", $"{name}_QCFlag"];
            var declared = attributes.Words("ancillary_variables").Select(file.Find).Where(IsFlags);
            foreach (var flags in byName.Select(file.Find).Concat(declared).OfType<Variable>())
            {
                subjects.TryAdd(flags.Name, variable);
            }
        }

        return subjects;
    }

    /// <summary>The bits that mark a value as bad; null if the file assesses no bits.</summary>
    public static long? BadBits(NetCdfFile file, Variable flags)
    {
        var masks = flags.Attributes.Numbers("flag_masks");
        var assessments = flags.Attributes.Words("flag_assessments");
        if (masks.Length > 0 && masks.Length == assessments.Length)
        {
            var bad = masks.Where((_, i) => assessments[i].Equals("bad", StringComparison.OrdinalIgnoreCase));
            return bad.Aggregate(0L, (bits, mask) => bits | (long)mask);
        }

        // ARM describes the bits with each variable, or else once for the file.
        var usesGlobals =
            flags.Name.StartsWith("qc_", StringComparison.Ordinal) && !flags.Attributes.Is("flag_method", "integer");
        return AssessedBad(flags.Attributes, "bit_") ?? (usesGlobals ? AssessedBad(file.Globals, "qc_bit_") : null);
    }

    private static bool IsFlags(Variable? variable) =>
        variable is not null
        && (
            variable.Attributes.ContainsKey("flag_meanings")
            || variable.Attributes.Text("standard_name").EndsWith("_flag", StringComparison.Ordinal)
        );

    /// <summary>From attributes such as bit_3_assessment, whose bits count from 1.</summary>
    private static long? AssessedBad(Attributes attributes, string prefix)
    {
        long? bad = null;
        foreach (var name in attributes.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)))
        {
            if (
                name[prefix.Length..].Split('_') is [var number, "assessment"]
                && int.TryParse(number, out var bit)
                && bit is >= 1 and <= 53
            )
            {
                bad = (bad ?? 0) | (attributes.Is(name, "bad") ? 1L << (bit - 1) : 0);
            }
        }

        return bad;
    }
}
