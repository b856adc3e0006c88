using SoilHeat.Hpc.Archives.Checks;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>
/// Turns a site's samples into means over the step. A mean would hide a spike or a missing code and pass it on to the
/// next step, so a sample that the checks would remove takes no part, and stays as it is for them to find.
/// </summary>
internal static class SampledColumns
{
    public static void ToMeans(
        string site,
        SiteTable table,
        IReadOnlyList<Period> periods,
        WantedColumns wanted,
        Notes notes
    )
    {
        var sampled = table
            .Columns.Where(column => column.SampledAt is not null && !wanted.RoleOf(column.Header)!.KeepsSamples)
            .ToList();
        if (sampled.Count == 0)
        {
            return;
        }

        foreach (var column in sampled)
        {
            var sound = Screened(column, wanted.RoleOf(column.Header)!, SitePeriod.AllOf(site, table, periods));
            var means = Samples.Means(sound, column.SampledAt!);
            for (var n = 0; n < means.Length; n++)
            {
                column.Values[n] = double.IsNaN(means[n]) ? column.Values[n] : means[n];
            }
        }

        Samples.Report(sampled, table.Time.Step, notes);
    }

    private static double[] Screened(SiteColumn column, Role role, List<SitePeriod> periods)
    {
        var screened = new double[column.Values.Length];
        foreach (var period in periods)
        {
            var sensor = new SensorSeries(column, role, period, period.ValuesOf(column).ToArray());
            var sensors = new PeriodSensors(period);
            Finding Act(Finding finding)
            {
                sensors.Act(finding, [sensor]);
                return finding;
            }

            Check<SensorSeries>[] checks =
            [
                .. CheckCatalog.OfSensors,
                .. role == Role.Plate ? CheckCatalog.OfPlates : [],
            ];
            new FindingLog([]).Run(checks, sensor, period.Time, period.Settings, Act);
            sensor.Values.CopyTo(screened, period.Offset);
        }

        return screened;
    }
}
