using SoilHeat.Hpc.Cli;
using SoilHeat.Hpc.Kernels;
using static SoilHeat.Hpc.Bench.MadeUpArchive;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>Runs us and the Python baseline in turn, and prints the ratios.</summary>
internal sealed class Comparison(string tool, string python)
{
    private readonly ArchiveComparison _archives = new(tool, python);

    /// <summary>Runs one part, or with null all of them.</summary>
    public static int Run(string tool, string python, string? part)
    {
        var comparison = new Comparison(tool, python);
        try
        {
            using var soilSweeps = part is null or "soil-sweeps" ? new SoilSweeps(python) : null;
            using var largeSweeps = part is null or "soil-sweeps" ? new LargeSweeps(tool) : null;
            if (part is null or "kernels")
            {
                KernelComparison.PrintOnTwoThreads();
            }

            if (part is null or "devices")
            {
                DeviceComparison.Print(tool);
            }

            if (part is null)
            {
                comparison.OnAllCores();
            }

            largeSweeps?.OnTwoCores();
            Timing.StayOnOneCore();
            if (part is null or "archives" or "kernels")
            {
                comparison.AgainstBaseline(part);
            }

            if (part is "formats")
            {
                FormatComparison.Print(python);
            }

            soilSweeps?.OnOneCore();
            largeSweeps?.OnOneCore();
            return 0;
        }
        catch (Exception failure) when (failure is IOException or System.ComponentModel.Win32Exception)
        {
            Console.Error.WriteLine(
                $"error: {failure.Message}\nThe baseline needs SciPy and pandas; PYTHON names the interpreter."
            );
            return 1;
        }
    }

    public static string[] Row(string job, double baseline, double ours, string unit) =>
        [job, $"{baseline:F2} {unit}", $"{ours:F2} {unit}", $"{baseline / ours:F1}"];

    private void AgainstBaseline(string? part)
    {
        var peak = Peak.PerSecond() / 1e9;
        Console.WriteLine(
            $"\nOne core, {Backend.SimdOn(1).Description}: a peak of {peak:F1} billion multiply-adds a second.\n"
        );
        if (part is null or "kernels")
        {
            KernelComparison.PrintOnOneCore(python);
        }

        if (part is null or "archives")
        {
            Console.WriteLine(
                Terminal.Table([
                    ["job", "baseline", "soilheat", "ratio"],
                    .. _archives.Rows(),
                ])
            );
        }
    }

    private void OnAllCores()
    {
        using var year = new MadeUpArchive(1, Year, wholeTower: true);
        void Process() =>
            Timing.Run(tool, ["process", .. year.Files, .. ArchiveComparison.Soil, "--out", year.PathOf("g0.csv")]);
        var runs = Enumerable.Range(0, 21).Select(_ => Timing.Best(1, Process)[0]).Order().ToArray();
        Console.WriteLine($"One site-year takes {runs[10]:F2} s from start to finish (the median of 21 runs).");
    }
}
