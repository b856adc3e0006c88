using SoilHeat.Hpc.Cli;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>A scratch folder for one test, and the tool run in this process.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("soilheat-").FullName;

    public static ToolRun Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var exit = CommandLine.Run(arguments, new(output, error, CancellationToken.None));
        return new ToolRun(exit, output.ToString(), error.ToString());
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        var path = PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

internal sealed record ToolRun(int Exit, string Output, string Error);
