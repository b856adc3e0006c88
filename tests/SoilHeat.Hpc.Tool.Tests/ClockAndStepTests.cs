using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Files on other clocks and other steps come onto one.</summary>
public sealed class ClockAndStepTests : Workspace
{
    private const string Iso = "yyyy-MM-ddTHH:mm:ss";

    [Fact]
    public void Files_with_two_offsets_go_on_the_local_clock()
    {
        Write("in/XX-Fen_soil.csv", Lines("Start,G", n => $"{Stamp(n + 12, Iso)}Z,{Plate(n)}"));
        Write("in/XX-Fen_tower.csv", Lines("Start,NETRAD", n => $"{Stamp(n, Iso)}-06:00,{6 * Plate(n)}"));
        var run = Echo("~/in").Succeeds("were moved to UTC-06:00");
        FormatTests.IsClean(run);
        Assert.DoesNotContain("warning", run.Error);
        Assert.Equal(Stamp(12), Echo("~/in --utc-offset 0").Table.Texts("TIMESTAMP_START")[0]);
    }

    [Theory]
    [InlineData("Start", "Z", "--utc-offset +05:30")]
    [InlineData("Start", "-01:00", "--utc-offset 4.5")]
    [InlineData("Start (UTC)", "", "--utc-offset UTC+0530")]
    [InlineData("Start", "", "--utc-offset 5.5 --file-utc-offset 0")]
    public void Results_go_on_the_stations_clock(string name, string zone, string options)
    {
        Write("a.csv", Lines($"{name},G", n => $"{Stamp(n - 11, Iso)}{zone},{Plate(n)}"));
        FormatTests.IsClean(Echo($"~/a.csv {options}"));
    }

    [Fact]
    public void A_file_that_states_no_clock_is_not_moved()
    {
        Write("in/XX-Fen_a.csv", AmeriFlux());
        FormatTests.IsClean(Echo("~/in --utc-offset 3").Succeeds("moved no stamp"));
        Write("in/XX-Fen_b.csv", Lines("Start,NETRAD", n => $"{Stamp(n - 6, Iso)}Z,{6 * Plate(n)}"));
        Echo("~/in").Succeeds("XX-Fen_a.csv states no clock");
        FormatTests.IsClean(Echo("~/in --utc-offset 3"));
    }

    [Theory]
    [InlineData("--utc-offset 15")]
    [InlineData("--utc-offset CET")]
    [InlineData("--step 7min")]
    [InlineData("--step 30")]
    [InlineData("--step 10s")]
    [InlineData("--least-coverage 75")]
    [InlineData("--columns G")]
    public void Wrong_values_are_wrong_calls(string option) => Echo($"{Moist} {option}").IsWrongCall("must");

    [Theory]
    [InlineData(1, "1min", 60)]
    [InlineData(10, "30min", 1800)]
    [InlineData(10, "1h", 3600)]
    [InlineData(420, "30min", 1800)]
    public void Raw_records_give_the_means_of_their_steps(int seconds, string step, int stepSeconds)
    {
        Write("a.csv", Raw(0, 7 * 3600, seconds));
        var table = Echo($"~/a.csv --step {step}").Table;
        Assert.Equal(Stamp(0), table.Texts("TIMESTAMP_START")[0]);
        Near.Equal(Means(7 * 3600 / stepSeconds, stepSeconds), table["G0_WBZ12"], seconds < 60 ? 0.002 : 0.05);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Mixed_steps_come_onto_one(bool inOneFile)
    {
        string[] parts = [Raw(0, 86_400, 600), Raw(86_400, 2 * 86_400, 1800), Raw(2 * 86_400, 3 * 86_400, 60)];
        for (var i = 0; i < parts.Length; i++)
        {
            Write($"in/XX-Fen_{(inOneFile ? 0 : i)}.csv", inOneFile ? string.Concat(parts) : parts[i]);
        }

        Assert.Contains("--step", Echo("~/in").Error);
        Near.Equal(Means(3 * 48, 1800), Echo("~/in --step 30min").Table["G0_WBZ12"], 0.002);
        Write("b.csv", parts[1]);
        Echo("~/b.csv --step 10min").Fails("cannot be made finer");
    }

    [Fact]
    public void Readings_are_screened_before_they_are_averaged()
    {
        // Unscreened, each would move its mean by 5 W/m² or more.
        double Fault(int n) =>
            n switch
            {
                100 => 300,
                200 => 1000,
                >= 301 and < 305 => 60,
                _ => 0,
            };
        Write(
            "a.csv",
            Lines(
                "TIMESTAMP_END,G,G_ISCAL",
                n => $"{Start.AddMinutes(n + 1):s},{Mean(60 * n, 60) + Fault(n):F4},{(Fault(n) == 60 ? 1 : 0)}",
                1440
            )
        );
        var run = Echo("~/a.csv --step 30min").Succeeds("1 spike", "self-calibration", "outside -250 to 400");
        Near.Equal(Means(48, 1800), run.Table["G0_WBZ12"], 0.3);
    }

    [Fact]
    public void A_mean_needs_its_least_coverage()
    {
        Write("a.csv", Raw(0, 86_400, 60).Edited(lines => lines.RemoveRange(1 + 10 * 30, 9)));
        var strict = Echo("~/a.csv --step 30min --max-gap 0").Succeeds("75% of its step", "lacks in 1 step").Table;
        Assert.Equal([10], Enumerable.Range(0, 48).Where(n => double.IsNaN(strict["G0_WBZ12"][n])));
        var lenient = Echo("~/a.csv --step 30min --least-coverage 0.7").Table;
        Near.Equal(Mean(309 * 60, 21 * 60), lenient["G0_WBZ12"][10], 0.002);
    }

    [Fact]
    public void What_the_provider_filled_stays_flagged()
    {
        Write("a.csv", AmeriFlux(("G_F_MDS", Plate), ("G_F_MDS_QC", n => n == 101 ? 1 : 0)));
        var flags = Echo("~/a.csv --step 1h").Table["G0_WBZ12_QC"];
        Assert.Equal([50], Enumerable.Range(0, 96).Where(n => flags[n] == 1));
    }

    [Fact]
    public void Rain_is_summed()
    {
        Write(
            "a.csv",
            Lines("TIMESTAMP_END,G,P", n => $"{Start.AddMinutes(n + 1):s},{Mean(60 * n, 60):F4},{n % 3 / 10.0}", 120)
        );
        var settings = new Archives.SiteSettings { Step = TimeSpan.FromMinutes(30) };
        var station = Archives.Station.Read([PathOf("a.csv")], settings, null, TestContext.Current.CancellationToken);
        Near.Equal([3, 3, 3, 3], station.Table.Find("P")!.Values, 1e-9);
    }

    /// <summary>Of 40·cos(ω·(t − 14 h)), in closed form.</summary>
    private static double Mean(double from, double seconds)
    {
        const double Omega = Math.Tau / 86_400;
        return 40
            * (Math.Sin(Omega * (from + seconds - 50_400)) - Math.Sin(Omega * (from - 50_400)))
            / (Omega * seconds);
    }

    private static double[] Means(int count, int seconds) =>
        [.. Enumerable.Range(0, count).Select(n => Mean(n * seconds, seconds))];

    private static string Raw(int from, int to, int seconds) =>
        Lines(
            "TIMESTAMP_END,G",
            n => $"{Start.AddSeconds(from + (n + 1) * seconds):s},{Mean(from + n * seconds, seconds):F5}",
            (to - from) / seconds
        );
}
