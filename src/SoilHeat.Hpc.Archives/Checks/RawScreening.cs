using System.Numerics.Tensors;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// Takes the sensors of a record through their checks before it is averaged, since a mean hides a spike, a missing
/// code or a calibration that is plain among the readings.
/// </summary>
internal sealed class RawScreening(string site, IReadOnlyList<Period> periods, WantedColumns wanted, FindingLog log)
{
    /// <summary>The site's files on the step that the settings ask for.</summary>
    public SiteTable Averaged(SiteReading reading, TimeSpan step)
    {
        var records = reading.JoinedByStep();
        var means = new StepMeans(records, step, periods[0].Settings.LeastCoverage);
        foreach (var record in records)
        {
            // Flags have done their work once the columns beside them are screened.
            var sensors = record.Columns.Where(column => column.Quantity != Quantity.Flag);
            foreach (var column in sensors)
            {
                means.Add(column.Quantity.IsOptional ? column : Screened(column, record), record.Time);
            }
        }

        return means.ToTable(reading, log.Notes);
    }

    private SiteColumn Screened(SiteColumn column, SiteTable record)
    {
        var role = wanted.RoleOf(column.Header)!;
        var screened = column with { Values = new double[record.Time.Count], Filled = new bool[record.Time.Count] };
        foreach (var period in SitePeriod.AllOf(site, record, [.. periods.Select(one => WithFlagsOf(record, one))]))
        {
            var sensor = new SensorSeries(column, role, period, period.ValuesOf(column).ToArray());
            Examine(CheckCatalog.OfSensors, sensor);

            // A plate that still holds its storage has another range, and is judged once that is taken off.
            if (role == Role.Plate && period.Settings.MinusStorage.Count == 0)
            {
                var upward = StatedMeaning.IsStillUpward(column.Header, period.Settings) ? sensor.Values : [];
                TensorPrimitives.Negate<double>(upward, upward);
                Examine(CheckCatalog.OfPlates, sensor);
                TensorPrimitives.Negate<double>(upward, upward);
            }

            sensor.Values.CopyTo(screened.Values, period.Offset);
            sensor.Filled?.CopyTo(screened.Filled, period.Offset);
        }

        return screened;
    }

    // A named flag may stand in the site's files of another step.
    private static Period WithFlagsOf(SiteTable record, Period period)
    {
        bool IsElsewhere(string name) =>
            record.Find(name) is null && Array.Exists(record.Names, known => Tables.ColumnName.Matches(known, name));
        var flags = period.Settings.FlagColumns.Where(flag => !IsElsewhere(flag.Column));
        return period with { Settings = period.Settings with { FlagColumns = [.. flags] } };
    }

    private void Examine(Check<SensorSeries>[] checks, SensorSeries sensor)
    {
        var sensors = new PeriodSensors(sensor.Period);
        Finding Act(Finding finding)
        {
            sensors.Act(finding, [sensor]);
            return sensor.Role == Role.Plate ? finding with { Concern = Concern.ReadersOfPlate } : finding;
        }

        log.Run(checks, sensor, sensor.Time, sensor.Period.Settings, Act);
    }
}
