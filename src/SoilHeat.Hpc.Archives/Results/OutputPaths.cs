namespace SoilHeat.Hpc.Archives.Results;

/// <summary>Keeps results inside their folder and off the inputs.</summary>
internal static class OutputPaths
{
    private const int LongestName = 60;
    private const string TableExtensions =
        ".xlsx .xls .xlsm .ods .txt .tsv .dat .json .h5 .hdf .hdf5 .nc4 .cdf .netcdf "
        + ".pq .feather .arrow .mat .rds .gz .zip";

    /// <summary>
    /// A site's name as a file's. A name that had to change gains a hash, so that two sites never share a file.
    /// </summary>
    public static string SafeName(string site)
    {
        var safe = string.Concat(site.Take(LongestName).Select((letter, i) => IsSafe(letter, i) ? letter : '_'));
        return safe == site && !IsReserved(safe) ? site : $"{safe.Replace('.', '_')}-{AtomicFile.HashText(site)[..8]}";
    }

    /// <summary>Whether a folder's name ends like a table's, in a format that is not written.</summary>
    public static bool SeemsFile(string folder) =>
        Array.IndexOf(TableExtensions.Split(' '), Path.GetExtension(folder).ToLowerInvariant()) >= 0;

    public static void RequireApart(IEnumerable<string?> outputs, IEnumerable<string> inputs)
    {
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var taken = inputs.Select(Paths.Real).ToHashSet(comparer);
        foreach (var output in outputs)
        {
            if (output is null or "-")
            {
                continue;
            }

            if (output.Length == 0 || Directory.Exists(output) || !taken.Add(Paths.Real(output)))
            {
                throw new SettingsException(
                    $"{Wording.Quote(output)} cannot be written: it is an input, a folder, or another output of this "
                        + "run. Choose another name."
                );
            }
        }
    }

    private static bool IsSafe(char letter, int position) =>
        char.IsLetterOrDigit(letter) || letter == '_' || (position > 0 && letter is '-' or '.' or ' ');

    // The names of a run's own tables, and Windows' devices.
    private static bool IsReserved(string name)
    {
        var stem = name.Split('.')[0].ToUpperInvariant();
        var isPort = stem is ['C', 'O', 'M', <= '9'] or ['L', 'P', 'T', <= '9'];
        return isPort || stem is "" or "SUMMARY" or "FINDINGS" or "CON" or "PRN" or "AUX" or "NUL";
    }
}
