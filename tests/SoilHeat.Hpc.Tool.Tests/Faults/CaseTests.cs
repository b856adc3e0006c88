using System.IO.Compression;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>
/// Made-up stations that imitate the faults and the sound oddities of real ones. TRUE_G0 is their truth.
/// </summary>
public sealed class CaseTests : Workspace
{
    private const string Plate = "--plate-depth 0.05 --diffusivity 5e-7";
    private const string HalfOrder = "--method half-order --diffusivity 5e-7 --heat-capacity 2.2e6 --soil-temperature";

    [Theory]
    [InlineData("01_wandering_replicate", "G_1_1_1")]
    [InlineData("02_bursts_in_replicate", "G_3_1_1")]
    [InlineData("03_estimate_from_broken_weeks", "G_1_1_1")]
    [InlineData("04_reversed_most_of_record", "G_1_1_1")]
    [InlineData("05_nearly_dead_plate", "G_2_1_1")]
    [InlineData("06b_offset_among_three", "G_1_1_1")]
    public void A_broken_plate_is_left_out_however_long_it_is_broken(string name, string broken)
    {
        var (run, input) = Process(name, Plate);
        var warnings = run.Error.Split('\n').Where(line => line.StartsWith("warning", StringComparison.Ordinal));
        Assert.NotEmpty(warnings);
        Assert.All(warnings, warning => Assert.StartsWith($"warning: {broken}", warning));
        AssertNearTruth(run.Table, input, leastGood: input["TRUE_G0"].Length - 50);
    }

    [Theory]
    [InlineData("06a_offset_after_gap", Plate, "steps in level", 6 * 48 + 4, 12 * 48)]
    [InlineData(
        "09_water_probe_collapses",
        "--plate-depth 0.08 --method calorimetric --soil-temperature TS_1_1_1@0.02,TS_1_2_1@0.06",
        "SWC_1_1_1 steps in level",
        4 * 48 + 20,
        8 * 48 + 20
    )]
    [InlineData(
        "10_thermometers_crossed",
        $"{HalfOrder} TS_1_1_1@0.02,TS_1_2_1@0.06,TS_1_3_1@0.12,TS_1_4_1@0.25",
        "from 2022-06-07",
        6 * 48,
        12 * 48
    )]
    public void A_fault_with_no_stand_in_has_qc_4(string name, string options, string says, int from, int to)
    {
        var (run, input) = Process(name, options);
        var table = run.Succeeds(says).Table;
        Assert.All(table[table.Names[3]][from..to], flag => Assert.Equal(4, flag));
        AssertNearTruth(table, input, leastGood: 150);
    }

    [Fact]
    public void Daily_means_that_no_soil_has_are_doubtful()
    {
        var (run, input) = Process("07_daily_means", Plate);
        var flags = run.Succeeds("longer than any soil can").Table["G0_WBZ12_QC"];
        var plate = input["G"];
        Assert.All(flags.Where((_, n) => Math.Abs(plate[n]) > 30), flag => Assert.Equal(4, flag));
        Assert.InRange(flags.Count(flag => flag == 0), 150, 160);
    }

    [Theory]
    [InlineData("08a_fahrenheit_spring")]
    [InlineData("08b_fahrenheit_summer")]
    public void Fahrenheit_with_no_unit_is_named(string name)
    {
        var (run, _) = Process(name, $"{HalfOrder} TS_1_1_1@0.05,TS_1_2_1@0.1,TS_1_3_1@0.2");
        Assert.DoesNotContain(0, run.Succeeds("seems to be in °F").Table["G0_HALF_ORDER_QC"]);
    }

    [Theory]
    [InlineData("11_thaw")]
    [InlineData("12_repeating_noise")]
    [InlineData("13_afternoon_shade")]
    public void A_sound_oddity_draws_no_finding(string name)
    {
        var (run, _) = Process(name, Plate);
        Assert.DoesNotContain(double.NaN, run.Table["G0_WBZ12"]);
        Assert.DoesNotContain(4, run.Table["G0_WBZ12_QC"]);
        Assert.DoesNotContain("warning", run.Error);
        Assert.DoesNotContain("daily wave", run.Error);
    }

    [Fact]
    public void Noise_that_repeats_daily_is_no_heater_even_if_nothing_says_that_it_was_filled()
    {
        Write("a.csv", Text("12_repeating_noise").Replace("G_F_MDS,G_F_MDS_QC", "G,other"));
        Assert.DoesNotContain(double.NaN, Run($"process ~/a.csv {Plate} --out -").Table["G0_WBZ12"]);
    }

    [Fact]
    public void A_flood_is_a_change_of_cover_and_no_clock()
    {
        var (run, _) = Process("14_flood", "--plate-depth 0.08 --diffusivity 6e-7");
        run.Succeeds("change of cover", "from 2021-06-20", "until 2021-07-12");
        Assert.DoesNotContain("clock", run.Error);
    }

    private static string Text(string name)
    {
        using var file = File.OpenRead(Repository.PathOf($"tests/cases/{name}.csv.gz"));
        using var reader = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>Sound input is 1 to 2 W/m² from the truth.</summary>
    private static void AssertNearTruth(Table result, Table input, int leastGood)
    {
        var (flux, flags, truth) = (result[result.Names[2]], result[result.Names[3]], input["TRUE_G0"]);
        var usable = Enumerable.Range(0, flux.Length).Where(n => flags[n] is 0 or 1).ToList();
        Assert.InRange(flags.Count(flag => flag == 0), leastGood, flux.Length);
        Near.Equal(0, Math.Sqrt(usable.Average(n => Math.Pow(flux[n] - truth[n], 2))), 2);
    }

    private (ToolRun Run, Table Input) Process(string name, string options)
    {
        Write("case.csv", Text(name));
        var stamp = Text(name).StartsWith("TIMESTAMP,", StringComparison.Ordinal) ? " --stamp end" : "";
        return (Run($"process ~/case.csv {options}{stamp} --out -"), new(Text(name)));
    }
}
