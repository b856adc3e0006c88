namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>A file format other than delimited text.</summary>
/// <param name="Extensions">By which a folder's search finds its files, and by which they are known.</param>
/// <param name="Signatures">What its files start with, a character for each byte. This counts before the name.</param>
/// <param name="Read">Most formats are a <see cref="ColumnSource"/> passed to <see cref="ColumnTable.Read"/>.</param>
internal sealed record TableFormat(
    string[] Extensions,
    string[] Signatures,
    Func<InputFile, TableRequest, FileTable[]> Read
);

/// <summary>The list of formats, and the way from a file to its table.</summary>
internal static class TableFormats
{
    private static readonly string[] NetCdfExtensions = [".nc", ".nc4", ".cdf"];

    private static readonly TableFormat[] All =
    [
        new([".xlsx", ".xls"], [], (file, request) => WorkbookRows.Read(file, request)),
        new([".parquet"], [], (file, request) =>
            ColumnTable.Read(new ParquetFiles.ParquetColumns(file, request), request)
        ),
        new(NetCdfExtensions, ["CDF\u0001", "CDF\u0002", "CDF\u0005", "\u0089HDF\r\n"], (file, request) =>
            NetCdf.NetCdfColumns.Read(file, request)
        ),
        new([], ["\"TOB1\",", "\"TOB2\",", "\"TOB3\","], (file, request) => Campbell.TobColumns.Read(file, request)),
    ];

    public static string[] Extensions { get; } =
    [".csv", ".tsv", ".dat", ".txt", ".smet", ".icsv", .. All.SelectMany(format => format.Extensions)];

    /// <summary>Whether the depths of sensors may be in a file, as far as its name tells.</summary>
    public static bool MayStateDepths(InputFile file) =>
        Neon.IsPositions(file) || Array.Exists(NetCdfExtensions, extension => Paths.HasExtension(file.Name, extension));

    /// <summary>
    /// The tables of one site's files, in their order. Files with no rows are passed over, unless all are.
    /// </summary>
    public static List<FileTable> ReadAll(IEnumerable<InputFile> files, TableRequest request)
    {
        var tables = new List<FileTable>();
        var empty = new List<InputException>();
        foreach (var file in files)
        {
            try
            {
                foreach (var table in Read(file, request))
                {
                    tables.Add(tables.Count == 0 ? table : table.SharingHeadersWith(tables[^1]));
                }
            }
            catch (InputException fault) when (fault.HasNoRows)
            {
                empty.Add(fault);
            }
        }

        if (tables.Count == 0 && empty.Count > 0)
        {
            throw empty[0];
        }

        if (empty.Count > 0)
        {
            var others = empty.Count > 1 ? $", as were {empty.Count - 1} more without rows" : "";
            request.Notes.Say($"{empty[0].Message} It was passed over{others}.");
        }

        return tables;
    }

    /// <summary>Anything that is no other format is read as delimited text.</summary>
    public static FileTable[] Read(InputFile file, TableRequest request)
    {
        if (Paths.HasExtension(file.Name, ".zip"))
        {
            throw new InputException(
                $"{file} is a damaged zip, or holds no station file. "
                    + "Download it again, or unpack it and pass the table."
            );
        }

        try
        {
            return ReadAndHash(file, request);
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{file} does not exist. Check the path.", failure);
        }
        catch (Exception failure)
            when (failure is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            // The libraries that unpack files throw exceptions of every kind on damaged ones.
            throw new InputException(
                $"{file} cannot be read: {Wording.Plain(failure.Message)} "
                    + "Check that it is whole, and is what its name says.",
                failure
            );
        }
    }

    private static FileTable[] ReadAndHash(InputFile file, TableRequest request)
    {
        var hashes = request.Hashes;
        if (file.Entry is not null)
        {
            hashes?.Of(file.Path);
        }

        var stored = file.OpenStored();
        var hashing = hashes is null || hashes.Has(file.Path) ? null : new HashingStream(stored);
        using var bytes = new ByteWindow(file.Unpack(hashing ?? stored), file.ToString());
        if (FormatOf(file, bytes.Peek(TextDecoding.HeadLength)) is { } format)
        {
            hashes?.Of(file.Path);
            return format.Read(file, request);
        }

        var tables = TextFormat.Read(file, bytes, request);
        if (hashing is not null)
        {
            hashing.ReadToEnd();
            hashes!.Add(file.Path, hashing.Hash);
        }

        return tables;
    }

    /// <summary>Null for delimited text.</summary>
    public static TableFormat? FormatOf(InputFile file, ReadOnlySpan<byte> head)
    {
        var start = System.Text.Encoding.Latin1.GetString(head[..Math.Min(head.Length, 32)]);
        bool IsSigned(TableFormat format) =>
            Array.Exists(format.Signatures, signature => start.StartsWith(signature, StringComparison.Ordinal));
        bool IsNamed(TableFormat format) =>
            Array.Exists(format.Extensions, extension => Paths.HasExtension(file.Name, extension));
        return Array.Find(All, IsSigned) ?? Array.Find(All, IsNamed);
    }
}
