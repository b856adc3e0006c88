using System.Text;

namespace SoilHeat.Hpc.Tool.Tests.Binary;

/// <summary>Logger files put together byte by byte, as the manuals describe them.</summary>
internal static class MadeUpTob
{
    public const int Stamp = 0x1234;
    public const int FrameBytes = 64;
    public const int Empty = 0x4000;
    public const int Minor = 0x8000;

    /// <summary>2020-01-01 00:30, which is 10,957 days after the start of 1990.</summary>
    public const uint FirstSecond = 10_957 * 86_400 + 1800;

    public static byte[] Word(long value) =>
        [(byte)value, (byte)(value >> 8), (byte)(value >> 16), (byte)(value >> 24)];

    /// <summary>The plate's reading in a record, in tenths of W/m².</summary>
    public static int Tenths(int record) => (int)(400 * Math.Sin(Math.Tau * record / 48));

    /// <summary>Half-hourly records, with one field X of the given type after the time.</summary>
    public static byte[] Tob1(string type, IEnumerable<byte[]> values, string name = "X") =>
        [
            .. Lines(
                "TOB1|Station|CR1000|1|OS|CPU:flux.cr1|1|Flux",
                $"SECONDS|NANOSECONDS|RECORD|{name}",
                "SECONDS|NANOSECONDS|RN|W/m^2",
                "|||Avg",
                $"ULONG|ULONG|ULONG|{type}"
            ),
            .. values.SelectMany(
                (value, n) => (byte[])[.. Word(FirstSecond + 1800 * n), .. Word(0), .. Word(n), .. value]
            ),
        ];

    public static byte[] Tob1(int records) => Tob1("FP2", Enumerable.Range(0, records).Select(Fp2), "shf_Avg(1)");

    /// <summary>Records of eight bytes, so that a whole frame holds six.</summary>
    public static byte[] Tob3(params IEnumerable<byte[]> frames) =>
        [
            .. Lines(
                "TOB3|Station|CR1000|1|OS|CPU:flux.cr1|1|2020-01-01 00:00:00",
                $"Flux|30 MIN|{FrameBytes}|1000|{Stamp}|Sec100Usec|   0|   0|0",
                "shf_Avg(1)|T(1,2)",
                "W/m^2|",
                "Avg|Smp",
                "FP2|ASCII(6)"
            ),
            .. frames.SelectMany(frame => frame),
        ];

    public static byte[] Frame(int firstRecord, int stamp = Stamp) => Records(firstRecord, 6, stamp << 16);

    public static byte[] MinorFrame(int firstRecord, int count) =>
        Records(firstRecord, count, (Stamp << 16) | Minor | (16 + 8 * count));

    public static byte[] Filler(int length) =>
        [.. Enumerable.Repeat((byte)0xEE, length - 4), .. Word((Stamp << 16) | Minor | Empty | length)];

    private static byte[] Records(int first, int count, int foot) =>
        [
            .. Word(FirstSecond + 1800 * first),
            .. Word(0),
            .. Word(first),
            .. Enumerable.Range(first, count).SelectMany(n => (byte[])[.. Fp2(n), .. "12\0abc"u8]),
            .. Word(foot),
        ];

    private static byte[] Fp2(int record)
    {
        var bits = (Tenths(record) < 0 ? 0x8000 : 0) | 0x2000 | Math.Abs(Tenths(record));
        return [(byte)(bits >> 8), (byte)bits];
    }

    private static byte[] Lines(params string[] lines) =>
        Encoding.ASCII.GetBytes(string.Concat(lines.Select(line => $"\"{line.Replace("|", "\",\"")}\"\r\n")));
}
