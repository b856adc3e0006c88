using System.IO.Compression;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>One table: a file, or an entry of a zip.</summary>
internal sealed record InputFile(string Path, string? Entry = null)
{
    /// <summary>The table's own file name, without .gz.</summary>
    public string Name => System.IO.Path.GetFileName(Entry ?? Path) is var name && Has(name, ".gz") ? name[..^3] : name;

    public static bool Has(string name, string extension) =>
        name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Wording.Plain(Entry is null ? Path : $"{Path}:{Entry}");

    /// <summary>Unpacks as it reads.</summary>
    public Stream Open()
    {
        Stream stream = Entry is null
            ? new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0)
            : OpenEntry(Entry);
        return Has(Entry ?? Path, ".gz") ? CheckedStream.Gzip(stream) : stream;
    }

    /// <summary>For formats that jump about in their file.</summary>
    public Stream OpenSeekable()
    {
        var stream = Open();
        if (stream.CanSeek)
        {
            return new BufferedStream(stream);
        }

        using (stream)
        {
            var (memory, buffer) = (new MemoryStream(), new byte[1 << 16]);
            for (int count; (count = stream.Read(buffer)) > 0; )
            {
                memory.Write(
                    buffer,
                    0,
                    memory.Length < Limits.BytesInMemory
                        ? count
                        : throw Limits.Exceeded($"{this}", "bytes unpacked", Limits.BytesInMemory)
                );
            }

            memory.Position = 0;
            return memory;
        }
    }

    private CheckedStream OpenEntry(string name)
    {
        var zip = ZipFile.OpenRead(Path);
        try
        {
            var entry = zip.GetEntry(name) ?? throw new InvalidDataException("The entry is gone from its zip.");
            return entry.IsEncrypted ? throw new InvalidDataException("It is encrypted; unpack it first.")
                : entry.Length > Limits.UnpackedBytes
                    ? throw Limits.Exceeded($"{this}", "bytes unpacked", Limits.UnpackedBytes)
                : CheckedStream.Zip(entry, zip);
        }
        catch
        {
            zip.Dispose();
            throw;
        }
    }
}
