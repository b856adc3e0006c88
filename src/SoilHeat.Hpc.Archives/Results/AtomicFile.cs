using System.Text;

namespace SoilHeat.Hpc.Archives.Results;

/// <summary>A file appears whole or not at all, and an older one stays until then.</summary>
internal static class AtomicFile
{
    /// <param name="path">The file.</param>
    /// <param name="write">Fills it.</param>
    /// <param name="idly">Runs the wait for the disk, if the caller has other work for that time.</param>
    /// <returns>The file's hash.</returns>
    public static string Write(string path, Action<Stream> write, Action<Action>? idly = null)
    {
        // The name is fixed, so that a rerun clears what a killed run left.
        var full = Path.GetFullPath(path);
        var partial = Path.Join(Path.GetDirectoryName(full), $".{Path.GetFileName(full)}.partial");
        var created = false;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(full)!);
            if (new FileInfo(partial).LinkTarget is not null)
            {
                File.Delete(partial);
            }

            var file = new FileStream(partial, FileMode.Create, FileAccess.Write, FileShare.None, 0);
            created = true;
            var hash = Fill(file, write, idly ?? (wait => wait()));
            File.Move(partial, full, overwrite: true);
            created = false;
            return hash;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"{path} could not be written: {failure.Message.Split(" : '")[0].TrimEnd('.')}. "
                    + "Free some space or choose another --out; no partial file was left.",
                failure
            );
        }
        finally
        {
            if (created)
            {
                File.Delete(partial);
            }
        }
    }

    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static string HashText(string text)
    {
        var hash = new Xxh64();
        hash.Append(Encoding.UTF8.GetBytes(text));
        return hash.ToString();
    }

    private static string Fill(FileStream file, Action<Stream> write, Action<Action> idly)
    {
        using var stream = new HashingStream(file);
        write(stream);
        idly(() => file.Flush(flushToDisk: true));
        return stream.Hash;
    }
}
