namespace SoilHeat.Hpc.Archives.Results;

/// <summary>Keeps results inside their folder and off the inputs.</summary>
internal static class OutputPaths
{
    /// <summary>
    /// A site's name as a file's. A name that had to change gains a hash, so that two sites never share a file.
    /// </summary>
    public static string SafeName(string site)
    {
        var safe = string.Concat(
            site.Take(60)
                .Select((c, i) => char.IsLetterOrDigit(c) || c == '_' || (i > 0 && c is '-' or '.' or ' ') ? c : '_')
        );
        var isReserved =
            safe.Split('.')[0].ToUpperInvariant()
            is ""
                or "SUMMARY"
                or "CON"
                or "PRN"
                or "AUX"
                or "NUL"
                or ['C', 'O', 'M', <= '9']
                or ['L', 'P', 'T', <= '9'];
        return safe == site && !isReserved ? site : $"{safe.Replace('.', '_')}-{AtomicFile.HashText(site)[..8]}";
    }

    /// <summary>The full path with every link followed.</summary>
    public static string Real(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        for (var hops = 0; hops < 40 && Path.GetDirectoryName(full) is { } parent; hops++)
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

    public static void RequireApart(IEnumerable<string?> outputs, IEnumerable<string> inputs)
    {
        var taken = inputs
            .Select(Real)
            .ToHashSet(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        foreach (var output in outputs.OfType<string>().Where(output => output != "-"))
        {
            if (output.Length == 0 || Directory.Exists(output) || !taken.Add(Real(output)))
            {
                throw new SettingsException(
                    $"{Wording.Quote(output)} cannot be written: it is an input, a folder, or another output of this run. "
                        + "Choose another name."
                );
            }
        }
    }
}
