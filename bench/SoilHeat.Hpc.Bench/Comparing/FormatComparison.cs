using SoilHeat.Hpc.Archives.Tables;
using SoilHeat.Hpc.Cli;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>
/// Reads one table of ten columns from each format, at two lengths. The netCDF library writes its files.
/// </summary>
internal static class FormatComparison
{
    private const int Columns = 10;
    private const int Rows = 17_520;

    private static readonly string[] Files =
    [
        "table.csv",
        "table.csv.gz",
        "classic.nc",
        "netcdf4.nc",
        "deflated.nc",
        "tob1.dat",
        "tob3.dat",
    ];

    public static void Print(string python)
    {
        var year = SecondsToRead(python, Rows);
        var decade = SecondsToRead(python, 10 * Rows);
        string[] header = ["file", "ns per value", "times as fast as CSV", "ten times the rows cost"];
        var rows = Files.Select(
            (file, i) =>
                new[]
                {
                    file,
                    $"{1e9 * decade[i] / (10 * Rows * Columns):F1}",
                    $"{decade[0] / decade[i]:F2}",
                    $"{decade[i] / year[i]:F1}",
                }
        );
        Console.WriteLine(Terminal.Table([header, .. rows]));
    }

    private static double[] SecondsToRead(string python, int rows)
    {
        var folder = Directory.CreateTempSubdirectory("soilheat-");
        try
        {
            Timing.Run(python, Path.Join(AppContext.BaseDirectory, "write_formats.py"), folder.FullName, $"{rows}");
            var request = new TableRequest(
                new(),
                header => header.Name.StartsWith("TS_", StringComparison.Ordinal),
                [],
                default
            );
            Action Reading(string file) => () => TableFormats.ReadAll([new(Path.Join(folder.FullName, file))], request);
            return Timing.Best(30, [.. Files.Select(Reading)]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
