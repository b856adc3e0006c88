using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Downloads;

/// <summary>Flags in text files. Steps 60 to 69 have a flag that the others lack.</summary>
public sealed class TextFlagTests : Workspace
{
    private static readonly int[] Marked = [.. Enumerable.Range(60, 10)];

    [Theory]
    [InlineData("G_flag", "G", "D03")]
    [InlineData("G_flag", "G", "\"C01,D06\"")]
    [InlineData("G_QC", "False", "True")]
    [InlineData("G_QC", "", "bad")]
    [InlineData("G_QC", "0", "suspect")]
    [InlineData("G quality", "Good", "Not OK")]
    [InlineData("qc_G", "no error", "sensor fault")]
    [InlineData("G.flag", "0", "1")]
    [InlineData("GFlag", "pass", "fail")]
    public void Bad_readings_become_gaps(string flag, string usual, string marked)
    {
        var run = Process(flag, usual, marked).Succeeds($"{flag} marks bad readings on 10 steps");
        Near.Equal(Plates.AsSpan(..60), run.Table["G0_WBZ12"].AsSpan(..60), 1e-9);
        Assert.Equal(Marked, Gaps(run));
    }

    [Fact]
    public void ISMNs_flags_reach_a_thermometer()
    {
        Write(
            "a.csv",
            Lines("TIMESTAMP_START,soil_temperature,soil_temperature_flag,soil_temperature_orig_flag", n =>
                $"{Stamp(n)},{15 + Plate(n) / 10},{(Marked.Contains(n) ? "D03" : "G")},M"
            )
        );
        var run = Run(
            "process ~/a.csv --method half-order --soil-temperature soil_temperature@0.05 --heat-capacity 2.2e6 --diffusivity 4e-7 --out -"
        );
        Assert.Equal(Marked, Gaps(run));
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void A_filled_reading_has_qc_1() =>
        Assert.Equal(Marked, WithQuality(1, Process("G_QC", "measured", "gap-filled")));

    [Fact]
    public void A_word_that_is_not_understood_is_named_and_makes_its_readings_doubtful()
    {
        var run = Process("G_QC", "G", "X7").Succeeds("warning: G: G_QC is 'X7' on 10 steps", "--flag-column G=G_QC");
        Assert.Subset(WithQuality(4, run).ToHashSet(), Marked.ToHashSet());
        Assert.Equal(Marked, Gaps(Process("G_QC", "G", "X7", "--flag-column G=G_QC")));
        Assert.Equal([30, 31, 32, 33, 34], Gaps(Process("G_QC", "G", "X7", "--step 1h").Succeeds("'X7'")));
    }

    [Theory]
    [InlineData("G_QC", "A", "P", "'A', 'P' on 192 steps")]
    [InlineData("G_status", "0", "3", "3 on 10 steps")]
    [InlineData("G_valid", "true", "false", "1 on 182 steps")]
    [InlineData("flag", "0", "1", "1 on 10 steps")]
    public void A_flag_of_unclear_meaning_is_named_and_not_applied(
        string flag,
        string usual,
        string marked,
        string says
    )
    {
        var run = Process(flag, usual, marked).Succeeds($"warning: {flag} is", says, "not applied");
        FormatTests.IsClean(run);
        Assert.Empty(WithQuality(4, run));
    }

    [Fact]
    public void A_daily_flag_of_0_and_1_is_named_and_a_share_is_not()
    {
        ToolRun Daily(double other)
        {
            Write(
                "a.csv",
                Lines("TIMESTAMP,G,G_QC", n => $"{Start.AddDays(n):yyyyMMdd},{n % 7},{(n < 5 ? other : 1)}", 40)
            );
            return Echo("~/a.csv").Succeeds();
        }

        Assert.Contains("G_QC is 1 on 35 steps", Daily(0).Error);
        Assert.DoesNotContain("G_QC", Daily(0.5).Error);
    }

    [Fact]
    public void AmeriFluxs_grades_reach_the_turbulent_fluxes()
    {
        Write(
            "a.csv",
            AmeriFlux(("G", Plate), ("H_1_1_1", Plate), ("H_SSITC_TEST_1_1_1", n => Marked.Contains(n) ? 2 : n % 2))
        );
        Echo("~/a.csv").Succeeds("H_SSITC_TEST_1_1_1 marks bad readings on 10 steps");
    }

    [Fact]
    public void A_NEON_plate_that_fails_throughout_is_left_out()
    {
        foreach (var (position, flag) in new[] { ("001", 0), ("003", 1) })
        {
            Write(
                $"in/NEON.D10.CPER.DP1.00040.001.{position}.501.030.SHF_30min.2024-06.basic.20250101T000000Z.csv",
                Lines("startDateTime,endDateTime,SHFMean,finalQF", n =>
                    $"{Time(n):s}Z,{Time(n + 1):s}Z,{Plate(n) * (1 + flag / 2.0)},{flag}"
                )
            );
        }

        FormatTests.IsClean(Echo("~/in").Succeeds("warning: SHFMean_003_501", "192 steps"));
    }

    [Fact]
    public void Inspect_shows_no_range_for_flags_in_words()
    {
        Process("G_QC", "G", "D03");
        Assert.Matches(@"\n  G_QC +flag +100\.0% +0 +0 +-\n", Run("inspect ~/a.csv").Succeeds().Output);
    }

    private static int[] Gaps(ToolRun run) => StepsWhere(run.Table[run.Table.Names[2]], double.IsNaN);

    private static int[] WithQuality(int quality, ToolRun run) =>
        StepsWhere(run.Table["G0_WBZ12_QC"], flag => flag == quality);

    private static int[] StepsWhere(double[] values, Func<double, bool> test) =>
        [.. Enumerable.Range(0, values.Length).Where(n => test(values[n]))];

    private ToolRun Process(string flag, string usual, string marked, string options = "")
    {
        Write(
            "a.csv",
            Lines($"TIMESTAMP_START,G,{flag}", n => $"{Stamp(n)},{Plate(n)},{(Marked.Contains(n) ? marked : usual)}")
        );
        return Echo($"~/a.csv {options}");
    }
}
