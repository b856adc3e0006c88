using SoilHeat.Hpc.Archives;
using static System.FormattableString;

namespace SoilHeat.Hpc.Bench;

/// <summary>
/// Ten half-hourly years of a plate and three levels of sensors, in a file that is removed afterwards. It rains about
/// once a week, so the water content runs from 0.10 to 0.34, with a sensor's noise.
/// </summary>
internal sealed class RainyStation : IDisposable
{
    public const string Reference = "TRUE_G0";

    private static readonly double[] Depths = [0.02, 0.05, 0.1];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("soilheat-bench-");

    public RainyStation()
    {
        using var file = new StreamWriter(File) { NewLine = "\n" };
        file.WriteLine($"TIMESTAMP_START,TIMESTAMP_END,{Reference},G,T_SURFACE,T0,W0,T1,W1,T2,W2");
        var random = new Random(1);
        var waters = Array.ConvertAll(Depths, _ => 0.2);
        var topsoil = 0.2;
        var gapEnd = 0;
        for (var n = 0; n < MadeUpArchive.TenYears; n++)
        {
            topsoil = random.Next(336) == 0 ? 0.34 : double.Lerp(topsoil, 0.1, 0.004);
            for (var level = 0; level < waters.Length; level++)
            {
                waters[level] = double.Lerp(waters[level], topsoil, 0.5 / (1 + 4 * level * level));
            }

            if (n >= gapEnd && random.Next(2000) == 0)
            {
                gapEnd = n + random.Next(1, 60);
            }

            if (n >= gapEnd)
            {
                file.WriteLine(Row(n, waters, random));
            }
        }
    }

    public static SiteSettings Settings { get; } =
        new()
        {
            PlateDepthMetres = 0.08,
            SoilTemperature = [.. Depths.Select((depth, level) => new Sensor($"T{level}", depth))],
            SoilWater = [.. Depths.Select((depth, level) => new Sensor($"W{level}", depth))],
        };

    public string File => PathOf("rainy.csv");

    public string PathOf(string name) => Path.Join(_folder.FullName, name);

    public void Dispose() => _folder.Delete(recursive: true);

    private static string Row(int n, double[] waters, Random random)
    {
        const double DampingDepth = 0.11;
        var season = 1 - 0.3 * double.CosPi(2.0 * n / MadeUpArchive.Year);
        double Wave(double depth, double lag) =>
            season * Math.Exp(-depth / DampingDepth) * Math.Cos((n - 24) * Math.Tau / 48 - depth / DampingDepth - lag);
        double Noise(double size) => size * (2 * random.NextDouble() - 1);

        var start = new DateTime(2010, 1, 1).AddMinutes(30.0 * n);
        var row = Invariant($"{start:yyyyMMddHHmm},{start.AddMinutes(30):yyyyMMddHHmm}");
        row += Invariant($",{80 * Wave(0, 0) + Noise(5):F2},{80 * Wave(0.08, 0) + Noise(0.3):F2}");
        row += Invariant($",{16 + 6 * Wave(0, Math.PI / 4) + Noise(0.02):F3}");
        foreach (var (depth, water) in Depths.Zip(waters))
        {
            row += Invariant($",{16 + 6 * Wave(depth, Math.PI / 4) + Noise(0.02):F3},{100 * water + Noise(0.05):F2}");
        }

        return row;
    }
}
