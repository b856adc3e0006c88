using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Tool.Tests.Binary;

/// <summary>Tests of the files in tests/binary, which other programs wrote.</summary>
public abstract class BinaryWorkspace : Workspace
{
    /// <summary>Where the netCDF files start.</summary>
    protected static readonly DateTime Start = new(2020, 2, 28);

    /// <summary>What they hold, by the formula in generate.py.</summary>
    protected static double[] Flux { get; } =
    [.. Enumerable.Range(0, 144).Select(n => Math.Round(40 * Math.Sin(Math.Tau * n / 48), 2))];

    protected static string Fixture(string name) => Repository.PathOf("tests/binary/" + name);

    /// <summary>Copies a fixture to the scratch folder, and returns the word for it there.</summary>
    protected string Copy(string name)
    {
        Write(name, File.ReadAllBytes(Fixture(name)));
        return "~/" + name;
    }

    private protected static FileTable TableOf(string path, SiteSettings? settings, params string[] columns) =>
        TableFormats.Read(new(path), new(settings ?? new(), header => columns.Contains(header.Name), [], default))[0];

    private protected static FileColumn ColumnOf(string path, string name) =>
        TableOf(path, null, name).Columns.Single();

    /// <summary>NaN must stand where it is expected, and nowhere else.</summary>
    protected static void AssertSame(IEnumerable<double> expected, double[] actual, double tolerance = 0) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance || (double.IsNaN(a) && double.IsNaN(b)));
}
