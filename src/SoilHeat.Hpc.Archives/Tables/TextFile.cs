using System.Text;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Delimited text in any encoding: a look at its first lines, and then its rows.</summary>
internal sealed class TextFile : IDisposable
{
    /// <summary>In the order to try them. Commas come late, since they may be decimal marks.</summary>
    public const string Separators = "\t;|, ";

    private readonly ByteWindow _bytes;
    private readonly Encoding _encoding;
    private readonly List<string> _lines = [];
    private readonly List<int> _lineStarts = [0];

    public TextFile(ByteWindow bytes)
    {
        SavedAs = TextDecoding.Detect(bytes.Peek(TextDecoding.HeadLength), bytes.Source);
        if (bytes.Unread.StartsWith(SavedAs.Preamble))
        {
            bytes.Skip(SavedAs.Preamble.Length);
        }

        var isWide = SavedAs is UnicodeEncoding or UTF32Encoding;
        _encoding = isWide ? Encoding.UTF8 : SavedAs;
        _bytes = isWide
            ? new(Encoding.CreateTranscodingStream(bytes, SavedAs, _encoding, leaveOpen: true), bytes.Source)
            : bytes;
    }

    public Encoding SavedAs { get; }

    /// <summary>The first lines, read as they are asked for.</summary>
    public IEnumerable<string> FirstLines(int most = Limits.PreambleRows)
    {
        for (var i = 0; i < most && (i < _lines.Count || TryReadLine()); i++)
        {
            yield return _lines[i];
        }
    }

    /// <summary>The first rows. They are split line by line, since a stray quote in a title would swallow the table.</summary>
    public IEnumerable<string[]> FirstRows(char separator) =>
        FirstLines().Select(line => IrregularRows.Split(line, separator));

    /// <summary>The rest of the file, in one or two parts. Each is read to its end before the next is asked for.</summary>
    /// <param name="linesAbove">Lines to pass over, all of which have been looked at.</param>
    /// <param name="separator">Between cells.</param>
    /// <param name="width">The header's cells.</param>
    public IEnumerable<TableRows> RowsBelow(int linesAbove, char separator, int width)
    {
        _bytes.Skip(_lineStarts[linesAbove]);
        using var plain = new PlainRows(_bytes, _encoding, separator, linesAbove + 1);
        yield return plain;
        if (!_bytes.Unread.IsEmpty)
        {
            using var rest = new IrregularRows(_bytes, _encoding, separator, plain.Line, width);
            yield return rest;
        }
    }

    public void Dispose()
    {
        if (_encoding != SavedAs)
        {
            _bytes.Dispose();
        }
    }

    private bool TryReadLine()
    {
        var start = _lineStarts[^1];
        var length = _bytes.LineLength(start);
        var line = _bytes.Peek(start + length + 2)[start..];
        if (line.IsEmpty)
        {
            return false;
        }

        var endLength = line[length..].StartsWith("\r\n"u8) ? 2 : Math.Min(1, line.Length - length);
        _lines.Add(_encoding.GetString(line[..length]));
        _lineStarts.Add(start + length + endLength);
        return true;
    }
}
