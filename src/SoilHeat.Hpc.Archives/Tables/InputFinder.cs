using System.IO.Compression;
using Microsoft.Extensions.FileSystemGlobbing;
using SoilHeat.Hpc.Archives.Results;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>
/// Turns files, folders, globs and zips into a list of tables, in an order that does not depend on the machine.
/// </summary>
internal static class InputFinder
{
    /// <param name="inputs">As the user gave them. A file that is absent is listed, so that it fails as its own site.</param>
    /// <param name="notData">Files that the search of a folder passes over.</param>
    /// <param name="outputFolder">Passed over as well if it lies within a folder that is searched.</param>
    public static List<InputFile> Find(IEnumerable<string> inputs, IEnumerable<string> notData, string? outputFolder)
    {
        var passedOver = notData.Select(OutputPaths.Real).ToHashSet();
        var output = string.IsNullOrEmpty(outputFolder)
            ? null
            : OutputPaths.Real(outputFolder) + Path.DirectorySeparatorChar;
        bool InOutput(string path) =>
            output is not null
            && (OutputPaths.Real(path) + Path.DirectorySeparatorChar).StartsWith(output, StringComparison.Ordinal);
        bool Keep(string folder, string path) =>
            !RunRecord.IsResult(path)
            && !passedOver.Contains(OutputPaths.Real(path))
            && (!InOutput(path) || InOutput(folder));
        return
        [
            .. inputs
                .SelectMany(input => File.Exists(input) ? [input] : Search(input, Keep))
                .DistinctBy(OutputPaths.Real)
                .Order(StringComparer.Ordinal)
                .SelectMany(Unpack),
        ];
    }

    private static string[] Search(string input, Func<string, string, bool> keep)
    {
        var wildcard = input.IndexOf('*', StringComparison.Ordinal);
        if (input.Length == 0 || (wildcard < 0 && !Directory.Exists(input)))
        {
            return input.Length > 0
                ? [input]
                : throw new SettingsException("An input's name is empty. Give a file, a folder or a glob.");
        }

        var cut = Directory.Exists(input)
            ? input.Length
            : input.LastIndexOfAny(['/', Path.DirectorySeparatorChar], wildcard) + 1;
        var (folder, pattern) = (cut == 0 ? "." : input[..cut], cut == input.Length ? "**/*" : input[cut..]);
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = pattern.Contains('/') || pattern.Contains("**"),
            MaxRecursionDepth = 16,
            IgnoreInaccessible = false,
        };
        var names = Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", options).Select(path => Path.GetRelativePath(folder, path))
            : [];
        string[] found =
        [
            .. new Matcher()
                .AddInclude(pattern)
                .Match(names)
                .Files.Select(match => Path.Join(input[..cut], match.Path))
                .Where(path => (LooksLikeData(path) || InputFile.Has(path, ".zip")) && keep(folder, path)),
        ];
        return found.Length > 0
            ? found
            : throw new InputException(
                $"{input} holds no station files ({string.Join(' ', TableRows.Extensions)} .zip .gz). Check the path."
            );
    }

    private static bool LooksLikeData(string path)
    {
        var name = new InputFile(path).Name;
        return TableRows.Extensions.Any(extension => InputFile.Has(name, extension))
            && !Array.Exists([".", "~$", "readme", "license", "licence"], start =>
                name.StartsWith(start, StringComparison.OrdinalIgnoreCase)
            )
            && !Array.Exists(["_BIF_", "_BIFVARINFO_", "_AUXMETEO_", "_AUXNEE_", "_ERAI_", "_ERA5_"], part =>
                name.Contains(part, StringComparison.Ordinal)
            );
    }

    // A zip that yields nothing stays whole, and its reader then says why.
    private static InputFile[] Unpack(string path)
    {
        try
        {
            return InputFile.Has(path, ".zip") && Entries(path) is [_, ..] entries ? entries : [new(path)];
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return [new(path)];
        }
    }

    private static InputFile[] Entries(string path)
    {
        using var zip = ZipFile.OpenRead(path);
        return
        [
            .. zip
                .Entries.Select(entry => entry.FullName)
                .Where(LooksLikeData)
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Select(name => new InputFile(path, name)),
        ];
    }
}
