using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace SoilHeat.Hpc.Archives.Tables.Campbell;

/// <summary>
/// Finds the records of a TOB3 file. They come in frames of one size: twelve bytes with the first record's seconds,
/// fraction and number; the records; and four bytes with a size, flags and the file's stamp. Where the logger missed a
/// step, a frame is divided into minor frames of the same form.
/// </summary>
internal sealed partial class Tob3Frames
{
    private const int HeadBytes = 12;
    private const int FootBytes = 4;
    private const uint SizeMask = 0x0FFF;
    private const uint EmptyFlag = 0x4000;
    private const uint MinorFlag = 0x8000;

    private readonly FileBytes _bytes;
    private readonly TobHeader _header;
    private readonly int _frameBytes;
    private readonly ushort _stamp;
    private readonly long _nanosecondsPerFraction;

    public Tob3Frames(FileBytes bytes, TobHeader header)
    {
        _bytes = bytes;
        _header = header;
        if (
            header.Table is not [_, var interval, var frameBytes, _, var stamp, var resolution, ..]
            || !int.TryParse(frameBytes, CultureInfo.InvariantCulture, out _frameBytes)
            || !ushort.TryParse(stamp, CultureInfo.InvariantCulture, out _stamp)
            || _frameBytes < HeadBytes + header.RecordBytes + FootBytes
        )
        {
            throw bytes.Damaged("its second line does not describe frames that can hold its records");
        }

        IntervalTicks = Nanoseconds(interval) / TimeSpan.NanosecondsPerTick;
        _nanosecondsPerFraction = Nanoseconds(resolution);
    }

    /// <summary>From one record of a frame to the next.</summary>
    public long IntervalTicks { get; }

    /// <summary>The records, the oldest first.</summary>
    public List<RecordRun> Runs()
    {
        if ((_bytes.Length - _header.Length) % _frameBytes != 0)
        {
            throw _bytes.CutShort("it ends within a frame");
        }

        // Each time the logger goes round a ring, it inverts the stamp. The older lap then follows the newer.
        List<RecordRun> firstLap = [];
        List<RecordRun> olderLap = [];
        ushort? firstStamp = null;
        var strangeFrame = -1;
        var lastWritten = -1;
        for (var start = _header.Length; start < _bytes.Length; start += _frameBytes)
        {
            // A card holds old frames and noise wherever the logger has not yet written.
            if (!HasStamp(start) || !IsWritten(start, lastWritten))
            {
                strangeFrame = start;
                continue;
            }

            lastWritten = start;
            firstStamp ??= StampOf(start);
            var lap = StampOf(start) == firstStamp ? firstLap : olderLap;
            foreach (var run in RunsOfFrame(start))
            {
                var previous = lap.Count == 0 ? null : lap[^1];
                if (
                    previous is not null
                    && strangeFrame > previous.Start
                    && run.Number != previous.Number + (uint)previous.Count
                )
                {
                    throw LostRecords(strangeFrame);
                }

                lap.Add(run);
            }
        }

        return [.. olderLap, .. firstLap];
    }

    [GeneratedRegex("^(?:SEC(?=.))?([0-9]{0,6}) *([A-Z]*)$")]
    private static partial Regex Duration();

    /// <summary>Of an interval such as "30 MIN", or a resolution such as "Sec100Usec".</summary>
    private long Nanoseconds(string text)
    {
        var parts = Duration().Match(text.ToUpperInvariant()).Groups;
        var count = parts[1].Length == 0 ? 1 : long.Parse(parts[1].ValueSpan, CultureInfo.InvariantCulture);
        var unit = parts[2].Value switch
        {
            "" when count == 0 => 0,
            "NSEC" or "NANO" => 1,
            "USEC" => 1e3,
            "MSEC" => 1e6,
            "SEC" => 1e9,
            "MIN" => 60e9,
            "HR" or "HOUR" => 3600e9,
            "DAY" => 86400e9,
            _ => double.NaN,
        };
        if (!(count * unit <= 366 * 86400e9))
        {
            throw _bytes.Damaged($"its second line has {Wording.Quote(text)} for a span of time");
        }

        return count * (long)unit;
    }

    private ushort StampOf(int frame) => (ushort)(Word(frame + _frameBytes - FootBytes) >> 16);

    private bool HasStamp(int frame) => StampOf(frame) == _stamp || StampOf(frame) == (ushort)~_stamp;

    private double NanosecondsOf(int frame) => (double)Word(frame + 4) * _nanosecondsPerFraction;

    /// <summary>One frame of noise in 32,768 has the stamp by chance, so its head must bear the stamp out.</summary>
    /// <param name="frame">Has the stamp.</param>
    /// <param name="lastWritten">The frame before it that the logger wrote, or −1.</param>
    private bool IsWritten(int frame, int lastWritten)
    {
        var hasTime = NanosecondsOf(frame) < 1e9;
        var isNextInLine = frame == (lastWritten < 0 ? _header.Length : lastWritten + _frameBytes);
        if (hasTime && isNextInLine)
        {
            return true;
        }

        // In a ring, the first frame follows the last.
        var next = frame + _frameBytes < _bytes.Length ? frame + _frameBytes : _header.Length;
        var leadsOn = HasStamp(next) && Follows(next, frame, framesApart: 1);
        var carriesOn = lastWritten >= 0 && Follows(frame, lastWritten, (frame - lastWritten) / _frameBytes);
        return leadsOn || (carriesOn && (hasTime || isNextInLine));
    }

    /// <summary>Whether a frame's first record is numbered after another's, by no more than fit between them.</summary>
    private bool Follows(int frame, int earlier, int framesApart)
    {
        var records = Word(frame + 8) - Word(earlier + 8);
        return records > 0 && records <= (long)framesApart * (_frameBytes / _header.RecordBytes);
    }

    private List<RecordRun> RunsOfFrame(int start)
    {
        var end = start + _frameBytes;
        var runs = new List<RecordRun>();
        if ((Word(end - FootBytes) & MinorFlag) == 0)
        {
            AddRun(runs, start, end);
            return runs;
        }

        // Only its last bytes give a minor frame's size, so they are found from the end.
        while (end - start >= HeadBytes + FootBytes)
        {
            var foot = Word(end - FootBytes);
            var size = (int)(foot & SizeMask);
            if ((foot & MinorFlag) == 0 || size < FootBytes || size > end - start)
            {
                throw LostRecords(start);
            }

            AddRun(runs, end - size, end);
            end -= size;
        }

        runs.Reverse();
        return runs;
    }

    private void AddRun(List<RecordRun> runs, int start, int end)
    {
        var count = (end - start - HeadBytes - FootBytes) / _header.RecordBytes;
        if (count <= 0 || (Word(end - FootBytes) & EmptyFlag) != 0)
        {
            return;
        }

        var nanoseconds = NanosecondsOf(start);
        if (nanoseconds >= 1e9 || (double)count * IntervalTicks > Limits.Years * 366.0 * TimeSpan.TicksPerDay)
        {
            throw LostRecords(start);
        }

        runs.Add(new(start + HeadBytes, count, TobField.TicksOf(Word(start), (long)nanoseconds), Word(start + 8)));
    }

    private uint Word(int position) => BinaryPrimitives.ReadUInt32LittleEndian(_bytes.Span[position..]);

    private InputException LostRecords(int position) =>
        new(
            Invariant($"{_bytes.Source} is damaged: the frame at byte {position:N0} is not sound. ")
                + "Copy it from the card again, or let CardConvert save the other frames as TOA5."
        );
}
