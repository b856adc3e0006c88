using System.Globalization;

namespace SoilHeat.Hpc.Bench;

/// <summary>
/// Half-hourly AmeriFlux files with daily and yearly waves, noise and gaps, in a folder that is removed afterwards.
/// </summary>
internal sealed class MadeUpArchive : IDisposable
{
    public const int Year = 17_520,
        TenYears = 175_320;

    private static readonly Series Plate = new("G_1_1_1", 0, 40, 0.3);

    // What a tower has beside its plate: the energy balance, long-wave radiation, and two profiles.
    private static readonly Series[] Tower =
    [
        new("NETRAD", 120, 260, 20),
        new("H", 35, 80, 15),
        new("LE", 55, 110, 15),
        new("LW_IN", 330, 20, 5),
        new("LW_OUT", 400, 40, 2),
        .. Enumerable.Range(1, 6).Select(level => new Series($"TS_1_{level}_1", 14, 6.0 / level, 0.02)),
        .. Enumerable.Range(1, 6).Select(level => new Series($"SWC_1_{level}_1", 25, 0.2, 0.02)),
        new("TA", 12, 6, 0.2),
    ];

    /// <param name="sites">Files, one per site.</param>
    /// <param name="steps">Rows in each.</param>
    /// <param name="wholeTower">21 columns; otherwise the two stamps and the plate.</param>
    public MadeUpArchive(int sites, int steps, bool wholeTower)
    {
        Files = [.. Enumerable.Range(0, sites).Select(site => PathOf($"site{site:D3}.csv"))];
        Parallel.For(0, sites, site =>
            Write(Files[site], wholeTower ? [Plate, .. Tower] : [Plate], steps, new Random(site))
        );
    }

    public string[] Files { get; }

    private DirectoryInfo Folder { get; } = Directory.CreateTempSubdirectory("soilheat-bench-");

    public string PathOf(string name) => Path.Join(Folder.FullName, name);

    public void Dispose() => Folder.Delete(recursive: true);

    private static void Write(string path, Series[] columns, int steps, Random random)
    {
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine($"TIMESTAMP_START,TIMESTAMP_END,{string.Join(',', columns.Select(column => column.Name))}");
        for (int n = 0, gapEnd = 0; n < steps; n++)
        {
            gapEnd = n >= gapEnd && random.Next(1000) == 0 ? n + random.Next(1, 60) : gapEnd;
            var start = new DateTime(2010, 1, 1).AddMinutes(30.0 * n);
            var wave = double.CosPi((n - 26) / 24.0) * (1 - 0.3 * double.CosPi(2.0 * n / Year));
            file.Write(FormattableString.Invariant($"{start:yyyyMMddHHmm},{start.AddMinutes(30):yyyyMMddHHmm}"));
            foreach (var column in columns)
            {
                var value = column.Mean + column.Amplitude * wave + column.Noise * (2 * random.NextDouble() - 1);
                file.Write(n < gapEnd ? ",-9999" : "," + Math.Round(value, 3).ToString(CultureInfo.InvariantCulture));
            }

            file.WriteLine();
        }
    }

    private sealed record Series(string Name, double Mean, double Amplitude, double Noise);
}
