using static SoilHeat.Hpc.Tool.Tests.Binary.MadeUpTob;

namespace SoilHeat.Hpc.Tool.Tests.Binary;

public sealed class CampbellTests : BinaryWorkspace
{
    [Theory]
    [InlineData("FP2", "6237", 0.567)]
    [InlineData("FP2", "A4D2", -123.4)]
    [InlineData("FP2", "1F3E", 7998)]
    [InlineData("FP2", "9FFE", double.NaN)]
    [InlineData("FP2", "1FFF", double.NaN)]
    [InlineData("IEEE4", "CDCC4441", 12.3)]
    [InlineData("IEEE4B", "4144CCCD", 12.3)]
    [InlineData("IEEE4", "FFFFFF7F", double.NaN)]
    [InlineData("IEEE8", "000000000000F8BF", -1.5)]
    [InlineData("IEEE8B", "BFF8000000000000", -1.5)]
    [InlineData("LONG", "FEFFFFFF", -2)]
    [InlineData("INT4", "FFFFFFFE", -2)]
    [InlineData("INT2", "FF00", -256)]
    [InlineData("ULONG", "00010000", 256)]
    [InlineData("UINT2", "0102", 258)]
    [InlineData("UINT4", "00000102", 258)]
    [InlineData("BOOL", "FF", -1)]
    [InlineData("BOOL4", "00000000", 0)]
    [InlineData("ASCII(6)", "312E35007878", 1.5)]
    public void Each_type_has_its_own_byte_order(string type, string hex, double expected)
    {
        Write("a.dat", Tob1(type, [Convert.FromHexString(hex), Convert.FromHexString(hex)]));
        AssertSame([expected, expected], ColumnOf(PathOf("a.dat"), "X").Values);
    }

    [Theory]
    [InlineData("TOB1")]
    [InlineData("TOB3")]
    public void A_binary_file_gives_the_result_of_its_TOA5_twin(string format)
    {
        Write("a.dat", format == "TOB1" ? Tob1(96) : Tob3(Enumerable.Range(0, 16).Select(frame => Frame(6 * frame))));
        var rows = Enumerable
            .Range(0, 96)
            .Select(n => FormattableString.Invariant($"\"{TimeOf(n):yyyy-MM-dd HH:mm:ss}\",{n},{Tenths(n) / 10.0}\n"));
        Write("b.dat", "TOA5,Station\nTIMESTAMP,RECORD,shf_Avg(1)\nTS,RN,W/m^2\n,,Avg\n" + string.Concat(rows));

        var binary = Run($"process ~/a.dat {Soil} --out -").Succeeds("as Campbell loggers write them");
        Assert.Equal(Run($"process ~/b.dat {Soil} --out -").Succeeds().Output, binary.Output);
    }

    [Fact]
    public void Minor_frames_have_their_own_times() =>
        AssertRecords(
            [0, 1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14, 15],
            Tob3(
                Frame(0),
                [.. MinorFrame(6, 1), .. MinorFrame(9, 2), .. Filler(8)],
                [.. MinorFrame(11, 5), .. Filler(8)]
            )
        );

    [Fact]
    public void A_ring_is_read_from_its_oldest_frame() =>
        AssertRecords(Enumerable.Range(6, 18), Tob3(Frame(18, ~Stamp), Frame(6), Frame(12)));

    [Fact]
    public void What_an_earlier_file_left_on_the_card_is_not_read() =>
        AssertRecords(Enumerable.Range(0, 12), Tob3(Frame(0), Frame(6), Frame(500, Stamp - 1), new byte[FrameBytes]));

    [Fact]
    public void A_file_with_no_records_is_passed_over()
    {
        Write("a.dat", Tob1(96));
        Write("b.dat", Tob1(0));
        Write("c.dat", Tob3());
        Echo("~/a.dat ~/b.dat ~/c.dat --site a").Succeeds("96 steps", "b.dat", "1 more without rows");
    }

    [Fact]
    public void Damage_fails_with_its_cause()
    {
        void AssertFails(byte[] bytes, string says)
        {
            Write("a.dat", bytes);
            Echo("~/a.dat").Fails("a.dat", says);
        }

        AssertFails(Tob1(10)[..^1], "cut short: it ends within record 10");
        AssertFails(Tob1(10)[..60], "cut short: it ends within its header");
        AssertFails(Tob3(Frame(0), Frame(6))[..^5], "cut short: it ends within a frame");
        AssertFails(Tob3(Frame(0), Frame(6, stamp: 7), Frame(12)), "is not sound");
        AssertFails(Tob3(Frame(0), [.. new byte[56], .. Filler(8)]), "is not sound");
        AssertFails(
            Tob1(
                "FP5",
                [
                    [0, 0],
                ]
            ),
            "unknown type 'FP5'"
        );
    }

    [Fact]
    public void Doubles_in_the_wrong_byte_order_are_warned_of()
    {
        Write("a.dat", Tob1("IEEE8", Enumerable.Repeat(Convert.FromHexString("4029000000000000"), 3), "G"));
        Assert.Contains("wrong order", Run("inspect ~/a.dat").Output);
    }

    private static DateTime TimeOf(int record) => new DateTime(2020, 1, 1).AddMinutes(30 * (record + 1));

    private void AssertRecords(IEnumerable<int> records, byte[] file)
    {
        Write("a.dat", file);
        var table = TableOf(PathOf("a.dat"), null, "RECORD", "shf_Avg(1)", "T(1,2)");
        Assert.Equal(records.Select(n => TimeOf(n).Ticks), table.Times.Ticks);
        AssertSame(records.Select(n => (double)n), table.Columns[0].Values);
        AssertSame(records.Select(n => Tenths(n) / 10.0), table.Columns[1].Values);
        AssertSame(records.Select(_ => 12.0), table.Columns[2].Values);
    }
}
