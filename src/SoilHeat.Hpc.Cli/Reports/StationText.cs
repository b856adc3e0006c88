using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>What was understood of a site's files, for the terminal.</summary>
internal static class StationText
{
    public static string Describe(SiteJob site, Station station, CancellationToken cancellation)
    {
        var time = station.Time;
        var table = station.Table;
        var (usable, leftOut) = MethodRunner.Try(station.Record, cancellation);
        var others = table.Names.Where(name => name.Length > 0 && table.Find(name) is null).ToArray();
        var plates = station
            .Periods.Select(period => period.Plate is null ? "none" : period.PlateNames)
            .Distinct()
            .ToArray();
        string[] header = ["column", "read as", "unit", "present", "gaps", "longest h", "range"];
        return $"{station.Name}: {Wording.Count(time.Count, "step")} of {Wording.Step(time.Step)}, "
            + $"{Wording.Time(time.Start)} to {Wording.Time(time.End)}\n"
            + string.Concat(table.Formats.Select(format => $"  {format}\n"))
            + Terminal.Table([header, .. table.Columns.Select(column => Cells(column, station))], "  ")
            + $"  Other columns: {Wording.List(others, 25)}\n"
            + $"  Plate: {Wording.List(plates)}\n"
            + ProfileText.Describe(station)
            + $"  Usable methods: {(usable.Count > 0 ? string.Join(", ", usable) : "none yet")}\n"
            + OutlookText.Describe(site, station, usable, cancellation)
            + string.Concat(leftOut.Select(reason => $"  Not {reason}\n"))
            + Terminal.Lines(station.Notes)
            + SummaryText.ConfigPeriods(station.Findings);
    }

    private static string[] Cells(SiteColumn column, Station station)
    {
        var (gaps, longest) = Gaps(column.Values);
        var numbers = station.Table.NumbersOf(column);
        return
        [
            Wording.Plain(column.Name),
            RoleOf(column, station),
            column.FileUnit,
            Terminal.Number((double)Screening.CountPresent(column.Values) / column.Values.Length, "0.0%"),
            $"{gaps}",
            Terminal.Number(longest * station.Time.Step.TotalHours, "0.#"),
            numbers.Length == 0 ? "-" : Invariant($"{numbers.Min():G4} to {numbers.Max():G4} {column.Quantity.Unit}"),
        ];
    }

    public static string RoleOf(SiteColumn column, Station station)
    {
        var standard = new StandardColumns(station.Table);
        bool Takes(Role role, SiteSettings settings) =>
            role.Wants(column.Header, settings)
            && (role.NamedIn(settings).Length > 0 || standard.WhyNot(role, column) is null);
        var role = Array.Find(Role.All, role => station.Periods.Any(period => Takes(role, period.Settings)));
        return role?.Title ?? (column.Quantity == Quantity.Flag ? "flag" : "not used");
    }

    public static (int Count, int LongestSteps) Gaps(double[] values)
    {
        var count = 0;
        var longest = 0;
        var length = 0;
        foreach (var value in values)
        {
            length = double.IsNaN(value) ? length + 1 : 0;
            count += length == 1 ? 1 : 0;
            longest = Math.Max(longest, length);
        }

        return (count, longest);
    }
}
