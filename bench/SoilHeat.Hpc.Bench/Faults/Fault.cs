using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Bench.Faults;

/// <summary>A fault that can be planted in a record.</summary>
/// <param name="Name">For the table.</param>
/// <param name="Method">The method that it is scored on.</param>
/// <param name="Reading">A column's reading at a step within the fault.</param>
internal sealed record Fault(string Name, string Method, Func<SiteColumn, int, double> Reading)
{
    /// <summary>Those for which a station has the sensors.</summary>
    public static IEnumerable<Fault> AllFor(Station station)
    {
        var data = station.Periods[0];
        string[] plates = [.. data.Plates.SelectMany(level => level.Flux.Columns)];
        var hour = (int)(TimeSpan.FromHours(1) / station.Time.Step);
        double Late(SiteColumn column, int step) => column.Values[step - hour];
        Fault In(string[] names, string name, Func<SiteColumn, int, double> reading) =>
            new(name, "wbz12", (column, step) =>
                names.Contains(column.Name) ? reading(column, step) : column.Values[step]
            );

        foreach (var gain in (double[])[2, 0.5, 1.5, -1])
        {
            yield return In(plates, FormattableString.Invariant($"gain {gain}"), (column, step) =>
                gain * column.Values[step]
            );
        }

        yield return In(plates, "offset 30 W/m²", (column, step) => column.Values[step] + 30);
        yield return In(plates, "plate 1 h late", Late);
        yield return new("logger 1 h late", "wbz12", Late);
        if (plates.Length > 1)
        {
            yield return In(plates[..1], "gain 1.5 in one plate", (column, step) => 1.5 * column.Values[step]);
        }

        var buried = data
            .Temperatures.Where(sensor => sensor.Depth > 0)
            .Select(sensor => sensor.Series.Columns[0])
            .ToArray();
        foreach (var other in buried.Skip(1).Take(3))
        {
            var upper = station.Table.Find(buried[0])!;
            var lower = station.Table.Find(other)!;
            SiteColumn Crossed(SiteColumn column) => column == upper ? lower : (column == lower ? upper : column);
            yield return new($"{upper.Name} crossed with {other}", "calorimetric", (column, step) =>
                Crossed(column).Values[step]
            );
        }
    }
}
