using System.CommandLine;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Cli;
using SoilHeat.Hpc.Cli.Commands;

namespace SoilHeat.Hpc.Bench.Faults;

/// <summary>
/// Plants faults of two to four weeks in a record, one at a time, and counts what the checks make of them.
/// </summary>
/// <param name="record">As it was read, with no check run.</param>
/// <param name="settings">With the checks that are to be scored.</param>
internal sealed class PlantedFaults(Station record, SiteSettings settings)
{
    private const int Trials = 100;
    private const int ShortestDays = 14;
    private const int LongestDays = 28;

    // So many days stay sound at each end of the record.
    private const int MarginDays = 4;

    // A flag this near to a fault is no false alarm.
    private const int NearDays = 2;

    // W/m². Under snow there is no daily wave, and so nothing that a witness could see.
    private const double LeastDailyRange = 8;

    private int Day => record.Time.PerDay;

    /// <summary>Takes the inputs and options of <c>soilheat process</c>.</summary>
    public static int Run(string[] arguments)
    {
        var options = new SiteOptions(setting => setting.Name != "method");
        int ScoreAll(ParseResult call)
        {
            Array.ForEach(options.Job(call, options.Assignments(call)).Sites, Print);
            return 0;
        }

        var command = Help.Command("faults", "Score the checks.", "FILE", [.. options.Symbols], ScoreAll);
        try
        {
            return command.Parse(arguments).Invoke(new() { EnableDefaultExceptionHandler = false });
        }
        catch (Exception failure) when (failure is InputException or SettingsException)
        {
            Console.Error.WriteLine($"error: {failure.Message}");
            return 1;
        }
    }

    private static void Print(SiteJob site)
    {
        var settings = site.Periods[0].Settings;
        var unscreened = site.Periods[0] with { Settings = settings with { SkipChecks = ["all"] } };
        var station = new Station(site.Files, [unscreened], Role.All, CancellationToken.None);
        var rows = Fault.AllFor(station).Select(new PlantedFaults(station, settings).Score);
        string[] head = [site.Name, "trials", "faulty steps left at QC 0", "their error, W/m²", "sound steps at QC 4"];
        Console.WriteLine(Terminal.Table([head, .. rows]));
    }

    private static bool IsGood(MethodResult result, int step) =>
        result.Quality[step] == Quality.Measured && !double.IsNaN(result.Flux[step]);

    /// <summary>Only the steps that have QC 0 without the fault are counted, inside it and outside.</summary>
    private string[] Score(Fault fault)
    {
        var sound = Process(fault, new(0, 0), settings);
        int[] good = [.. Enumerable.Range(0, record.Time.Count).Where(step => IsGood(sound, step))];
        var places = Places(Array.FindAll(good, step => HasWave(sound.Flux, step))).Take(Trials).ToList();
        var faulty = 0.0;
        var errors = new List<double>();
        var alarms = new List<bool>();
        foreach (var place in places)
        {
            var result = Process(fault, place, settings);
            var blind = Process(fault, place, settings with { SkipChecks = ["all"] });

            // Where a replicate took the error away, QC 0 is right.
            bool IsMended(int step) =>
                Math.Abs(result.Flux[step] - sound.Flux[step]) < Math.Abs(blind.Flux[step] - sound.Flux[step]) / 2;
            var inside = good.Where(step => step >= place.From && step < place.To);
            var far = good.Where(step => step < place.From - NearDays * Day || step >= place.To + NearDays * Day);
            faulty += inside.Count();
            var missed = inside.Where(step => IsGood(result, step) && !IsMended(step));
            errors.AddRange(missed.Select(step => result.Flux[step] - sound.Flux[step]));
            alarms.AddRange(far.Select(step => result.Quality[step] == Quality.Doubtful));
        }

        var left = Terminal.Number(errors.Count / faulty, "0.0%");
        var rmse = Terminal.Number(Math.Sqrt(errors.Sum(error => error * error) / errors.Count), "0.0");
        var alarmed = Terminal.Number((double)alarms.Count(isAlarm => isAlarm) / alarms.Count, "0.0%");
        return [fault.Name, $"{places.Count}", left, rmse, alarmed];
    }

    private bool HasWave(double[] flux, int step)
    {
        var day = flux[(step - step % Day)..Math.Min(flux.Length, step - step % Day + Day)];
        return day.Max() - day.Min() > LeastDailyRange;
    }

    /// <summary>Stretches in which most steps have QC 0 and a daily wave. Every fault gets the same ones.</summary>
    private IEnumerable<Stretch> Places(int[] good)
    {
        var random = new Random(1);
        var room = record.Time.Count - 2 * MarginDays * Day;
        for (var attempt = 0; room >= ShortestDays * Day && attempt < 100 * Trials; attempt++)
        {
            var length = random.Next(ShortestDays * Day, Math.Min(room, LongestDays * Day) + 1);
            var from = MarginDays * Day + random.Next(room - length + 1);
            if (2 * good.Count(step => step >= from && step < from + length) > length)
            {
                yield return new(from, from + length);
            }
        }
    }

    private MethodResult Process(Fault fault, Stretch place, SiteSettings chosen)
    {
        StationColumn Planted(SiteColumn column)
        {
            double[] values = [.. column.Values];
            for (var step = place.From; step < place.To; step++)
            {
                values[step] = fault.Reading(column, step);
            }

            return new(column.Name, values);
        }

        DateTime[] times = [.. Enumerable.Range(0, record.Time.Count + 1).Select(record.Time.StartOf)];
        var arrays = new StationArrays(record.Name, times.AsMemory(..^1), [.. record.Table.Columns.Select(Planted)])
        {
            Ends = times.AsMemory(1),
        };
        return Station.FromArrays(arrays, chosen with { Methods = [fault.Method] }).Process().Methods[0];
    }
}
