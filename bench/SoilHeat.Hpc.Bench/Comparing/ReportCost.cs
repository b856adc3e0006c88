using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using SoilHeat.Hpc.Cli;
using static SoilHeat.Hpc.Bench.MadeUpArchive;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>What --report adds to a run of 200 ten-year sites, and whether it puts the ten with faults first.</summary>
internal static partial class ReportCost
{
    private const int Sites = 200;
    private const int SoundFiles = 4;
    private const int Spacing = 20;

    private static readonly Fault[] Faults =
    [
        new(4, (plate, n) => -plate[n]),
        new(400, (plate, n) => -plate[n]),
        new(3, (_, _) => 21.5),
        new(60, (_, _) => 0),
        new(14, (plate, n) => plate[n - 6]),
        new(200, (plate, n) => plate[n + 4]),
        new(30, (plate, n) => 3 * plate[n]),
        new(90, (plate, n) => 0.3 * plate[n]),
        new(120, (plate, n) => plate[n] + (n % 6 == 0 ? 50 : 0)),
        new(20, (plate, n) => n % 5 == 0 ? 999 : plate[n]),
    ];

    public static void Print(string tool)
    {
        string[] header =
        [
            "sites",
            "columns",
            "run",
            "with report",
            "ratio",
            "memory",
            "with report",
            "overview",
            "pages",
            "faults first",
        ];
        Console.WriteLine(Terminal.Table([header, .. Rows(tool, wholeTower: false), .. Rows(tool, wholeTower: true)]));
    }

    // A tenth of the sites shows whether memory grows with their number.
    private static string[][] Rows(string tool, bool wholeTower)
    {
        using var archive = new MadeUpArchive(SoundFiles, TenYears, wholeTower);
        var files = Enumerable.Range(0, Sites).Select(site => archive.PathOf($"tower{site:D3}.csv")).ToArray();
        Parallel.For(0, Sites, site => Make(files[site], archive.Files[site % SoundFiles], site));
        return [Row(tool, archive, files[..(Sites / 10)], wholeTower), Row(tool, archive, files, wholeTower)];
    }

    private static bool HasFault(int site) => site % Spacing == Spacing - 1;

    // Hard links spare the disk some gigabytes.
    private static void Make(string path, string sound, int site)
    {
        if (!HasFault(site))
        {
            Timing.Run("ln", sound, path);
            return;
        }

        var rows = Array.ConvertAll(File.ReadAllLines(sound), line => line.Split(',', 4));
        var plate = Array.ConvertAll(rows, row =>
            double.TryParse(row[2], CultureInfo.InvariantCulture, out var flux) && flux != -9999 ? flux : double.NaN
        );
        var fault = Faults[site / Spacing];
        var from = 5000 + 700 * site;
        for (var n = from; n < from + 48 * fault.Days; n++)
        {
            var flux = fault.Reading(plate, n);
            rows[n][2] = double.IsNaN(flux) ? "-9999" : Terminal.Number(flux, "F3");
        }

        File.WriteAllLines(path, rows.Select(row => string.Join(',', row)));
    }

    private static string[] Row(string tool, MadeUpArchive archive, string[] files, bool wholeTower)
    {
        var overview = archive.PathOf($"of{files.Length}.html");
        var output = archive.PathOf("out");
        string[] call = ["process", .. files, .. ArchiveComparison.Soil, "--out", output];
        var plain = Measure(tool, call, output);
        var reporting = Measure(tool, [.. call, "--report", overview], output);
        var faulty = Enumerable.Range(0, files.Length).Count(HasFault);
        var ranked = Links()
            .Matches(File.ReadAllText(overview))
            .Select(link => int.Parse(link.Groups[1].Value, CultureInfo.InvariantCulture));
        var pages = new DirectoryInfo(archive.PathOf($"of{files.Length}_sites")).GetFiles().Sum(page => page.Length);
        return
        [
            $"{files.Length}",
            wholeTower ? "21" : "3",
            $"{plain.Seconds:F2} s",
            $"{reporting.Seconds:F2} s",
            $"{reporting.Seconds / plain.Seconds:F2}",
            $"{plain.PeakBytes / 1e6:F0} MB",
            $"{reporting.PeakBytes / 1e6:F0} MB",
            $"{new FileInfo(overview).Length / 1e6:F2} MB",
            $"{pages / 1e6:F0} MB",
            $"{ranked.Take(faulty).Count(HasFault)} of {faulty}",
        ];
    }

    private static (double Seconds, long PeakBytes) Measure(string tool, string[] call, string output)
    {
        var started = Stopwatch.GetTimestamp();
        using var run = Process.Start(new ProcessStartInfo(tool, call) { RedirectStandardError = true })!;
        var messages = run.StandardError.ReadToEndAsync();
        var peak = 0L;
        while (!run.WaitForExit(100))
        {
            peak = Math.Max(peak, PeakOf(run));
        }

        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        if (run.ExitCode != 0)
        {
            throw new IOException($"{tool} failed:\n{messages.Result}");
        }

        // Every run starts without files to replace.
        Directory.Delete(output, recursive: true);
        return (seconds, peak);
    }

    private static long PeakOf(Process run)
    {
        try
        {
            run.Refresh();
            return run.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    [GeneratedRegex(">tower([0-9]+)</a>")]
    private static partial Regex Links();

    /// <summary>What the plate reads at a step during the fault, given its sound readings.</summary>
    private sealed record Fault(int Days, Func<double[], int, double> Reading);
}
