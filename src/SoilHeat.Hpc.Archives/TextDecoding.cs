using System.Text;
using System.Text.Unicode;

namespace SoilHeat.Hpc.Archives;

/// <summary>Text in whatever encoding it was saved.</summary>
internal static class TextDecoding
{
    /// <summary>The bytes at the start of a file that settle its encoding.</summary>
    public const int HeadLength = 1 << 14;

    /// <summary>The whole of a small file, such as a config.</summary>
    public static string ReadAll(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        var head = new byte[HeadLength];
        var count = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        var encoding = Detect(head.AsSpan(0, count), Wording.Plain(path));
        if (stream.Length > Limits.BytesInMemory)
        {
            throw Limits.Exceeded(Wording.Plain(path), "bytes", Limits.BytesInMemory);
        }

        stream.Position = 0;
        using var reader = new StreamReader(stream, encoding);
        return reader.ReadToEnd();
    }

    /// <summary>Numbers and dates are ASCII in every legacy code page, so Western stands for them all.</summary>
    /// <param name="head">The first <see cref="HeadLength"/> bytes, or all if there are fewer.</param>
    /// <param name="file">For messages.</param>
    public static Encoding Detect(ReadOnlySpan<byte> head, string file)
    {
        switch (head)
        {
            case [0xFF, 0xFE, 0, 0, ..]:
                return Encoding.UTF32;
            case [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, not 0, 0, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, 0, not 0, ..]:
                return Encoding.BigEndianUnicode;
        }

        if (head[..Math.Min(head.Length, 512)].Count((byte)0) > 1 || head.StartsWith("\"TOB"u8))
        {
            throw new InputException(
                $"{file} is binary, not a text table. "
                    + "Export it as CSV, TOA5, netCDF, .xlsx or Parquet, with the matching extension."
            );
        }

        // The head may end within a character.
        var lines = head.Length < HeadLength ? head : head[..(head.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)];
        var isUtf8 = head.StartsWith(Encoding.UTF8.Preamble) || Utf8.IsValid(lines);
        return isUtf8 ? Encoding.UTF8 : Western();
    }

    // A method of its own, so that only the runs that need the code pages load them.
    private static Encoding Western() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
