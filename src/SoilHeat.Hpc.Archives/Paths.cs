namespace SoilHeat.Hpc.Archives;

/// <summary>What both readers and writers need to know of a path.</summary>
internal static class Paths
{
    /// <summary>Ends the name of the run record that lies beside each result.</summary>
    public const string RunRecordSuffix = ".run.json";

    private const int MostLinks = 40;

    public static bool HasExtension(string name, string extension) =>
        name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>The full path with every link followed.</summary>
    public static string Real(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        for (var hops = 0; hops < MostLinks && Path.GetDirectoryName(full) is { } parent; hops++)
        {
            full = Path.Join(Real(parent), Path.GetFileName(full));
            if (new FileInfo(full).LinkTarget is not { } target)
            {
                break;
            }

            full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, Path.GetDirectoryName(full)!));
        }

        return full;
    }
}
