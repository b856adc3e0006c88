using static SoilHeat.Hpc.Bench.MadeUpArchive;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>Whole runs from CSV to CSV, against pandas and, where it is installed, R's data.table.</summary>
internal sealed class ArchiveComparison(string tool, string python)
{
    public static readonly string PythonBaseline = Path.Join(AppContext.BaseDirectory, "fft_baseline.py");
    public static readonly string[] Soil = ["--plate-depth", "0.08", "--diffusivity", "4e-7", "--force"];

    private const int Sites = 20;
    private const int Rounds = 3;

    private static readonly string RBaseline = Path.Join(AppContext.BaseDirectory, "copy_baseline.R");

    /// <summary>Rows of a job, the baseline's time, ours, and their ratio.</summary>
    public IEnumerable<string[]> Rows() =>
        [.. Rows(wholeTower: false), .. Rows(wholeTower: true), CostOfChecks(Sites, 10), CostOfChecks(4, 50)];

    private static bool HasDataTable()
    {
        try
        {
            Timing.Run("Rscript", "-e", "library(data.table)");
            return true;
        }
        catch (Exception failure) when (failure is IOException or System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }

    /// <summary>The same rows in longer records show whether the checks stay linear.</summary>
    private string[] CostOfChecks(int sites, int years)
    {
        using var archive = new MadeUpArchive(sites, years * TenYears / 10, wholeTower: true);
        string[] call = ["process", .. archive.Files, .. Soil, "--out", archive.PathOf("out")];
        void Checked() => Timing.Run(tool, call);
        void Unchecked() => Timing.Run(tool, [.. call, "--skip-checks", "all"]);
        var seconds = Timing.BestOnDisk(2 * Rounds, Checked, Unchecked);
        return Comparison.Row($"{sites} sites of {years} years, with checks and without", seconds[0], seconds[1], "s");
    }

    private IEnumerable<string[]> Rows(bool wholeTower)
    {
        using var archive = new MadeUpArchive(Sites, TenYears, wholeTower);
        void Ours() => Timing.Run(tool, ["process", .. archive.Files, .. Soil, "--out", archive.PathOf("out")]);
        void Pandas() => Timing.Run(python, [PythonBaseline, .. archive.Files]);
        void DataTable() => Timing.Run("Rscript", [RBaseline, archive.PathOf("r"), .. archive.Files]);

        // A virtual machine may hand idle memory back to its host, and the next program to need some waits for it.
        // So each runs twice in a row, and the first runs are also compared alone.
        var hasR = HasDataTable();
        Action[] programs = hasR ? [Ours, Pandas, DataTable] : [Ours, Pandas];
        var seconds = Timing.BestOnDisk(Rounds, [.. programs.SelectMany(program => new[] { program, program })]);
        var first = seconds.Chunk(2).Select(pair => pair[0]).ToArray();
        var best = seconds.Chunk(2).Select(pair => pair.Min()).ToArray();
        var job = $"{Sites} ten-year sites of {(wholeTower ? 21 : 3)} columns";
        yield return Comparison.Row($"{job}, pandas", best[1], best[0], "s");
        yield return Comparison.Row($"{job}, pandas, first runs", first[1], first[0], "s");
        yield return hasR
            ? Comparison.Row($"{job}, data.table", best[2], best[0], "s")
            : [$"{job}, data.table", "not installed", "", ""];
    }
}
