using System.Globalization;

namespace SoilHeat.Hpc.Testing;

/// <summary>Files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>Reads a plain numeric CSV without the product's readers.</summary>
    public static Dictionary<string, double[]> ReadColumns(string path)
    {
        var rows = File.ReadLines(PathOf(path)).Select(line => line.Split(',')).ToList();
        return rows[0]
            .Index()
            .ToDictionary(
                column => column.Item,
                column =>
                    rows.Skip(1).Select(row => double.Parse(row[column.Index], CultureInfo.InvariantCulture)).ToArray()
            );
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SoilHeat.Hpc.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run from inside the checkout.");
        }

        return folder.FullName;
    }
}
