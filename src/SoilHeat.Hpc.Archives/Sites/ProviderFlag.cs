using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>What the values of a provider's flag mean. In all of them 0 is good.</summary>
internal enum FlagScheme
{
    /// <summary>Anything else is bad: NEON's finalQF, and a column that the user names.</summary>
    PassOrFail,

    /// <summary>ICOS's ISCAL: anything else marks a plate that is heating itself.</summary>
    Calibration,

    /// <summary>qc_ before the name. ARM sets a bit per failed test; EddyPro grades its fluxes 0, 1 and 2.</summary>
    BitsOrGrades,

    /// <summary>_QC, _QF or _FLAG: 2 and more is bad, and so is 1 unless it is a middle grade.</summary>
    Grades,

    /// <summary>OzFlux's QCFlag: multiples of ten mark gap-filled values, and anything else is bad.</summary>
    Tens,

    /// <summary>The file says which bits are bad. The others mark a reading as second-rate.</summary>
    AssessedBits,

    /// <summary>PLUMBER2's _qc: anything else says how a gap was filled.</summary>
    Filling,
}

/// <summary>A column that flags another, as its name tells.</summary>
/// <param name="Scheme">How to read it.</param>
/// <param name="Sensor">The flagged column's name; null for the plate, or the one variable of a NEON table.</param>
internal sealed record ProviderFlag(FlagScheme Scheme, string? Sensor)
{
    private const string NeonSuffix = "FinalQF";

    /// <summary>By what the file says of a column, or else by its name. Null if it is no flag.</summary>
    public static ProviderFlag? Of(ColumnHeader column) =>
        column switch
        {
            { FlagOf: { } sensor, BadBits: not null } => new(FlagScheme.AssessedBits, sensor.Name),
            { FlagOf: { Origin.Length: > 0 } sensor } when column.Name == sensor.Name + "_qc" => new(
                FlagScheme.Filling,
                sensor.Name
            ),
            _ => Parse(column.Name),
        };

    /// <summary>Null if the name is no flag's.</summary>
    public static ProviderFlag? Parse(string column)
    {
        var name = ColumnName.WithoutUnit(column);
        if (name.EndsWith(NeonSuffix, StringComparison.OrdinalIgnoreCase))
        {
            var variable = name[..^NeonSuffix.Length];
            return new(FlagScheme.PassOrFail, variable.Length == 0 ? null : variable + "Mean");
        }

        // The QC of our own results says how a value was made, and they may be read back as input.
        if (name.StartsWith("G0_", StringComparison.Ordinal) || name == "G_Z_QC")
        {
            return null;
        }

        var parts = name.Split('_');
        for (var i = 0; parts.Length > 1 && i < parts.Length; i++)
        {
            if (SchemeOf(parts[i], isFirst: i == 0) is { } scheme)
            {
                return new(scheme, string.Join('_', [.. parts[..i], .. parts[(i + 1)..]]));
            }
        }

        return null;
    }

    public bool Flags(SensorSeries sensor)
    {
        if (Sensor is not null)
        {
            return ColumnName.Matches(sensor.Column.Name, Sensor);
        }

        return sensor.Role == Role.Plate || sensor.Column.Parts.Variable == "SOILTEMPMEAN";
    }

    private static FlagScheme? SchemeOf(string part, bool isFirst) =>
        part.ToUpperInvariant() switch
        {
            "QC" when isFirst => FlagScheme.BitsOrGrades,
            "QC" or "QF" or "FLAG" when !isFirst => FlagScheme.Grades,
            "ISCAL" => FlagScheme.Calibration,
            "QCFLAG" => FlagScheme.Tens,
            _ => null,
        };
}
