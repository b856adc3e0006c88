using System.Text;
using System.Text.Unicode;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Text in whatever encoding it was saved, within the limits on lines and size.</summary>
internal sealed class TextDecoding : TextReader
{
    /// <summary>A little more than the reader's buffer, which it then decodes into the caller's without a copy.</summary>
    public const int Chunk = (1 << 15) + 4;

    private readonly StreamReader _reader;
    private readonly InputFile _file;
    private long _total;
    private int _sinceLineEnd;

    public TextDecoding(InputFile file, Encoding encoding) =>
        (_file, _reader) = (file, new(file.Open(), encoding, true, 1 << 15));

    public static string ReadAll(string path)
    {
        using var reader = new TextDecoding(new(path), Detect(new(path)));
        return reader.ReadToEnd();
    }

    /// <summary>
    /// A byte-order mark overrides this. Numbers and dates are ASCII in every legacy code page, so Western stands for all.
    /// </summary>
    public static Encoding Detect(InputFile file)
    {
        using var stream = file.Open();
        Span<byte> start = new byte[1 << 14];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        var lines = start.Length < 1 << 14 ? start : start[..(start.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)];
        return start switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when start[..Math.Min(start.Length, 512)].Count((byte)0) > 1 || start.StartsWith("\"TOB"u8) =>
                throw new InputException(
                    $"{file} is binary, not a text table. Export it as CSV, TOA5, .xlsx or Parquet, with the matching extension."
                ),
            _ => Utf8.IsValid(lines) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
    }

    public override int Peek() => _reader.Peek();

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = _reader.Read(buffer[..Math.Min(buffer.Length, Chunk)]);
        var lastEnd = buffer[..count].LastIndexOfAny('\n', '\r');
        (_total, _sinceLineEnd) = (_total + count, lastEnd < 0 ? _sinceLineEnd + count : count - 1 - lastEnd);
        return _sinceLineEnd > Limits.LineLength
                ? throw Limits.Exceeded($"A line of {_file}", "characters", Limits.LineLength)
            : _total > Limits.UnpackedBytes ? throw Limits.Exceeded($"{_file}", "characters", Limits.UnpackedBytes)
            : count;
    }

    protected override void Dispose(bool disposing)
    {
        _reader.Dispose();
        base.Dispose(disposing);
    }
}
