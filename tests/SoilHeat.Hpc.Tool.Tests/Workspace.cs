using System.Globalization;
using SoilHeat.Hpc.Cli.Commands;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>A scratch folder for each test, and the tool run in this process.</summary>
public abstract class Workspace : IDisposable
{
    protected const string Soil = "--plate-depth 0.08 --diffusivity 4e-7";
    protected const string Moist = "samples/stations/uniform_moist.csv";
    protected const string Config = "--config samples/stations.toml";

    protected string Folder { get; } = Directory.CreateTempSubdirectory("soilheat-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Words are split at spaces. One that starts with ~/ is in the scratch folder, and samples/ is the checkout's.
    /// </summary>
    protected string[] Words(string line) =>
        Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => word.StartsWith(
                "~/",
                StringComparison.Ordinal
            )
                ? PathOf(word[2..])
            : word.StartsWith("samples/", StringComparison.Ordinal) ? Repository.PathOf(word)
            : word);

    protected ToolRun Run(string line, params string[] further) =>
        Run([.. Words(line), .. further], CancellationToken.None);

    protected static ToolRun Run(string[] arguments, CancellationToken cancellation)
    {
        using StringWriter output = new(),
            error = new();
        var exit = CommandLine.Run(arguments, new(output, error, cancellation));
        return new(exit, output.ToString(), error.ToString());
    }

    /// <summary>At a plate depth of 0 the result is the plate itself, which shows exactly what was read.</summary>
    protected ToolRun Echo(string inputsAndOptions) =>
        Run($"process {inputsAndOptions} --plate-depth 0 --diffusivity 4e-7 --out -");

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Read(string name) => File.ReadAllText(PathOf(name));

    protected void Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    protected void Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllBytes(PathOf(name), bytes);
    }

    /// <summary>Every file under a folder, hidden ones too, with its bytes.</summary>
    protected SortedDictionary<string, string> Snapshot(string folder = "") =>
        new(
            Directory
                .GetFiles(
                    PathOf(folder),
                    "*",
                    new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }
                )
                .ToDictionary(
                    file => Path.GetRelativePath(PathOf(folder), file),
                    file => Convert.ToBase64String(File.ReadAllBytes(file))
                ),
            StringComparer.Ordinal
        );
}

public sealed record ToolRun(int Exit, string Output, string Error)
{
    public Table Table => new(Succeeds().Output);

    public ToolRun Succeeds(params string[] says) => Ends(0, says);

    public ToolRun Fails(params string[] says) => Ends(1, says);

    public ToolRun IsWrongCall(params string[] says) => Ends(2, says);

    private ToolRun Ends(int exit, string[] says)
    {
        Assert.True(Exit == exit, $"Exit {Exit}, not {exit}: {Error}");
        Assert.All(says, text =>
            Assert.True(Error.Contains(text, StringComparison.Ordinal), $"No \"{text}\" in: {Error}")
        );
        return this;
    }
}

/// <summary>A CSV read without the product's readers. Only its last column may hold commas.</summary>
public sealed class Table(string text)
{
    private readonly string[][] _rows =
    [
        .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')),
    ];

    public string[] Names => _rows[0];

    /// <summary>With NaN for −9999.</summary>
    public double[] this[string name] =>
        Array.ConvertAll(Texts(name), cell =>
            cell == "-9999" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)
        );

    public string[] Texts(string name) =>
        Array.IndexOf(Names, name) is >= 0 and var column
            ? Array.ConvertAll(_rows[1..], row => row[column])
            : throw new KeyNotFoundException($"No {name} among {string.Join(' ', Names)}.");

    public static Table Of(string repositoryPath) => new(File.ReadAllText(Repository.PathOf(repositoryPath)));
}
