using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Readings that the data's provider has marked as bad, in a column beside them.</summary>
internal sealed class ProviderFlags() : Check<SensorSeries>("provider-flags")
{
    public override IEnumerable<Finding> Examine(SensorSeries sensor)
    {
        foreach (var (column, scheme) in FlagsOf(sensor))
        {
            var flags = sensor.Period.ValuesOf(column).ToArray();
            var name = Wording.Plain(column.Name);

            // In FLUXNET's daily files _QC is the share of measured steps, and 1 is the best.
            if (scheme == FlagScheme.Grades && sensor.Time.PerDay == 1 && !flags.Any(flag => flag > 1))
            {
                continue;
            }

            var bad = Marked(sensor, flags, IsBad(scheme, flags, sensor.Role, column.Header));
            if (bad.Count > 0 && scheme == FlagScheme.Grades && !flags.Contains(0))
            {
                var reason = $"{name} is never 0, so its meaning is unclear, and it was not applied to {sensor.Name}.";
                yield return new(sensor.Name, reason, $"If only 0 is good, pass --flag-column {sensor.Name}={name}.");
                continue;
            }

            if (bad.Count > 0)
            {
                var gaps = scheme == FlagScheme.Calibration ? WithDecay(sensor, bad) : bad;
                var cause = scheme == FlagScheme.Calibration ? "self-calibration" : "bad readings";
                var reason =
                    $"{sensor.Name}: {name} marks {cause} on {Evidence.Steps(gaps, sensor.Time)}, which became gaps.";
                var removal = Evidence.Removal(sensor, gaps, reason, Evidence.ToKeep(this));
                yield return removal with
                {
                    Severity = Severity.Note,
                };
            }

            // Whatever is not 0 and not bad is second-rate. EddyPro's 1 is sound enough for an energy balance.
            var fair = Marked(sensor, flags, flag => flag != 0);
            var hasSecondRate =
                scheme is FlagScheme.Grades or FlagScheme.Tens or FlagScheme.AssessedBits or FlagScheme.Filling;
            if (hasSecondRate && Stretch.StepsIn(fair) > Stretch.StepsIn(bad))
            {
                var steps = Wording.Count(Stretch.StepsIn(fair) - Stretch.StepsIn(bad), "step");
                yield return new(sensor.Name, $"{sensor.Name}: {name} marks {steps} as filled or second-rate (QC 1).")
                {
                    Severity = Severity.Note,
                    Action = FindingAction.FlaggedFilled,
                    Stretches = fair,
                };
            }
        }
    }

    private static List<FlagOfSensor> FlagsOf(SensorSeries sensor)
    {
        var table = sensor.Period.Table;
        var found = new List<FlagOfSensor>();
        foreach (var named in sensor.Period.Settings.FlagColumns)
        {
            var column = Require(table, named.Column);
            var flagged = named.Sensor is null ? null : RequireName(table, named.Sensor);
            if (flagged is null ? sensor.Role == Role.Plate : flagged == sensor.Column.Name)
            {
                found.Add(new(column, FlagScheme.PassOrFail));
            }
        }

        foreach (var column in table.Columns.Where(column => column.Quantity == Quantity.Flag))
        {
            // The _QC of a gap-filled column says how it was filled, not that it is bad.
            var isFillingFlag =
                sensor.Column.Parts.IsFilled && ColumnName.Matches(column.Name, sensor.Column.Name + "_QC");
            var isNamed = found.Exists(flag => flag.Column == column);
            if (!isFillingFlag && !isNamed && ProviderFlag.Of(column.Header) is { } flag && flag.Flags(sensor))
            {
                found.Add(new(column, flag.Scheme));
            }
        }

        return found;
    }

    private static SiteColumn Require(SiteTable table, string name) =>
        table.Find(RequireName(table, name))
        ?? throw new InputException(
            $"--flag-column names {Wording.Quote(name)}, which holds no numbers. Name another."
        );

    private static string RequireName(SiteTable table, string name) =>
        Array.Find(table.Names, known => ColumnName.Matches(known, name))
        ?? throw new InputException(
            $"--flag-column names {Wording.Quote(name)}, but there is no such column."
                + Wording.Suggest(name, table.Names)
        );

    private static Func<double, bool> IsBad(FlagScheme scheme, double[] flags, Role role, ColumnHeader header)
    {
        var isTurbulent = role == Role.SensibleHeat || role == Role.LatentHeat;
        var hasMiddleGrade = flags.Contains(2);
        return scheme switch
        {
            FlagScheme.BitsOrGrades when isTurbulent => flag => flag >= 2,
            FlagScheme.Grades when hasMiddleGrade => flag => flag >= 2,
            FlagScheme.AssessedBits => flag => ((long)flag & header.BadBits) != 0,
            FlagScheme.Filling => _ => false,
            FlagScheme.Tens => flag => flag % 10 != 0,
            _ => flag => flag != 0,
        };
    }

    /// <summary>The readings whose flag is present and meets a test.</summary>
    private static List<Stretch> Marked(SensorSeries sensor, double[] flags, Func<double, bool> test)
    {
        var marks = new bool[flags.Length];
        foreach (var stretch in Screening.Outside(flags, 0, 0))
        {
            for (var n = stretch.From; n < stretch.To; n++)
            {
                marks[n] = !double.IsNaN(sensor.Values[n]) && test(flags[n]);
            }
        }

        return Stretch.Where(marks);
    }

    /// <summary>Some loggers flag only the heating, and the plate stays warm for a while after it.</summary>
    private static List<Stretch> WithDecay(SensorSeries plate, List<Stretch> flagged)
    {
        var onsets = flagged.ConvertAll(stretch => stretch.From);
        var length = Pulse.LengthOfAll(plate.Values, onsets, plate.Time);
        var extended = flagged.Select(stretch => stretch with { To = Math.Max(stretch.To, stretch.From + length) });
        return Stretch.Joined(extended.Select(stretch => stretch.Within(plate.Values.Length)));
    }

    private sealed record FlagOfSensor(SiteColumn Column, FlagScheme Scheme);
}
