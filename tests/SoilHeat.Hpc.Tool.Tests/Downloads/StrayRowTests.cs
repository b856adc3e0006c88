using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Downloads;

/// <summary>Rows whose stamps lie far from the others, or repeat.</summary>
public sealed class StrayRowTests : Workspace
{
    [Fact]
    public void A_clock_that_was_reset_is_refused_before_the_record_is_allocated()
    {
        Write(
            "a.csv",
            Lines("TIMESTAMP,G", n => $"{new DateTime(n < 60 ? 1990 : 2026, 5, 1).AddMinutes(n % 60):s},{n}", 120)
        );
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Throws<Archives.InputException>(() => Archives.Station.Read([PathOf("a.csv")], new()));

        // Its 19 million steps would take 19 MB at one byte each.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
        Run($"process ~/a.csv {Soil} --out ~/g0.csv").Fails("a.csv, line 2: 1990-05-01 00:00 is far", "line 62");
        Assert.Equal(["a.csv"], Snapshot().Keys);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--step 1h")]
    public void A_few_rows_within_a_long_file_are_refused_with_their_line(string options)
    {
        Write(
            "a.csv",
            Lines("TIMESTAMP,G", n => $"{Time(n).AddYears(n is >= 5000 and < 5020 ? -24 : 0):s},{Plate(n)}", 10_000)
        );
        Echo($"~/a.csv {options}").Fails("a.csv, line 5002", "20 rows", "1,000 steps for each row");
    }

    [Fact]
    public void A_file_of_their_own_is_refused_too()
    {
        Write("in/XX-Fen_a.csv", AmeriFlux(0, 2000));
        Write("in/XX-Fen_b.csv", Lines("TIMESTAMP_START,G_1_1_1", n => $"{Time(n).AddYears(-34):s},1", 20));
        Echo("~/in").Fails("XX-Fen_b.csv, line 2: 1990-06-11");
    }

    [Fact]
    public void A_record_has_at_most_a_hundred_steps_for_each_row()
    {
        Write("a.csv", Lines("TIMESTAMP,G", n => $"{Start.AddDays(n / 10 * 30).AddMinutes(n % 10):s},{n}", 120));
        Echo("~/a.csv").Fails("a.csv, line ", "100 steps for each row");
    }

    [Fact]
    public void Two_campaigns_years_apart_are_one_record()
    {
        Write("a.csv", Lines("TIMESTAMP_START,G", n => $"{Time(n).AddDays(n < 96 ? 0 : 1000):s},{Plate(n)}"));
        Assert.Equal(Steps + 48_000, Echo("~/a.csv").Table["G0_WBZ12"].Length);
    }

    [Theory]
    [InlineData("-9999,7", "no column that was read has two values")]
    [InlineData("{0},8", "In the columns that were read")]
    [InlineData("{0}4,7", "more than rounding")]
    public void Rows_that_differ_are_not_called_the_same(string cells, string says)
    {
        var repeated = $"{Stamp(5)},{cells.Replace("{0}", Text(Plate(5)))}";
        Write(
            "a.csv",
            Lines("TIMESTAMP_START,G,RH", n => $"{Stamp(n)},{Plate(n)},7").Edited(lines => lines.Insert(7, repeated))
        );
        var run = Echo("~/a.csv").Succeeds("1 row repeat a time", says);
        FormatTests.IsClean(run);
        Assert.DoesNotContain("same values", run.Error);
    }
}
