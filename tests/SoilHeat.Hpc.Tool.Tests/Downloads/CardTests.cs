using SoilHeat.Hpc.Tool.Tests.Binary;
using static SoilHeat.Hpc.Tool.Tests.Binary.MadeUpTob;

namespace SoilHeat.Hpc.Tool.Tests.Downloads;

/// <summary>TOB3 files as they lie on a card, with noise where the logger has not yet written.</summary>
public sealed class CardTests : BinaryWorkspace
{
    [Theory]
    [InlineData(0, Stamp)]
    [InlineData(3, Stamp)]
    [InlineData(3, ~Stamp)]
    [InlineData(9, Stamp)]
    public void Noise_that_has_the_stamp_by_chance_is_passed_over(int place, int stamp)
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            byte[][] noise =
            [
                .. Enumerable
                    .Range(0, 10)
                    .Select(_ => random.GetItems<byte>([.. Enumerable.Range(1, 255).Select(b => (byte)b)], FrameBytes)),
            ];
            Word(stamp)[..2].CopyTo(noise[place], FrameBytes - 2);
            Write("a.dat", Tob3([Frame(0), Frame(6), Frame(12), .. noise]));
            AssertSame(
                Enumerable.Range(0, 18).Select(n => Tenths(n) / 10.0),
                ColumnOf(PathOf("a.dat"), "shf_Avg(1)").Values
            );
        }
    }

    [Fact]
    public void A_lone_frame_of_the_lap_before_is_kept()
    {
        Write("a.dat", Tob3(Frame(6, ~Stamp), Frame(12, ~Stamp), new byte[FrameBytes], Frame(0)));
        AssertSame(
            Enumerable.Range(0, 18).Select(n => Tenths(n) / 10.0),
            ColumnOf(PathOf("a.dat"), "shf_Avg(1)").Values
        );
    }

    [Fact]
    public void A_last_frame_that_is_damaged_is_no_noise()
    {
        var last = Frame(12);
        last[7] = 0xFF;
        Write("a.dat", Tob3(Frame(0), Frame(6), last));
        Echo("~/a.dat").Fails("is damaged");
    }

    [Fact]
    public void A_field_of_a_type_that_is_not_read_matters_only_if_it_is_used()
    {
        Write("a.dat", Tob1("FP4", Enumerable.Range(0, 4).Select(n => Word(n))));
        Assert.Equal(4, TableOf(PathOf("a.dat"), null, "RECORD").RowCount);
        Echo("~/a.dat --plate X").Fails("'FP4'", "CardConvert");
    }

    [Fact]
    public void A_field_that_is_sampled_is_known()
    {
        Write("a.dat", Tob3(Frame(0)));
        Assert.Equal(
            ["T(1,2)"],
            TableOf(PathOf("a.dat"), null).Headers.Where(header => header.IsSample).Select(header => header.Name)
        );
    }
}
