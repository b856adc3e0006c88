using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Downloads;

/// <summary>Headers, the tables that go with them, and columns that a run does not use.</summary>
public sealed class HeaderTests : Workspace
{
    [Theory]
    [InlineData("TIMESTAMP_1", "yyyy-mm-dd HHMM", "yyyy-MM-dd HHmm")]
    [InlineData("TIMESTAMP_1", "yyyy-mm-dd HHMM", "yyyy-MM-dd HH:mm:ss")]
    [InlineData("TIMESTAMP_1", "ddmmyyyyHHMM", "ddMMyyyyHHmm")]
    [InlineData("TIMESTAMP_1", "yymmddHHMMSS", "yyMMddHHmmss")]
    [InlineData("TIMESTAMP_1,TIMESTAMP_2", "yyyy-mm-dd,HHMM", "yyyy-MM-dd,HHmm")]
    [InlineData("TIMESTAMP_1,TIMESTAMP_2", "HH:MM,mm/dd/yy", "HH:mm,MM/dd/yy")]
    [InlineData("date,time", "[dd/mm/yyyy],[HH:MM]", "d/M/yyyy,H:mm")]
    public void The_row_of_units_gives_the_spelling_of_the_time(string names, string units, string format)
    {
        // From 1 June, so that no date shows which number is the day.
        Write("a.csv", Lines($"{names},SHF_1_1_1\n{units},W+1m-2", n => $"{Stamp(n + 1 - 480, format)},{Plate(n)}"));
        var table = Echo("~/a.csv").Table;
        Assert.Equal(Enumerable.Range(1 - 480, Steps).Select(n => Stamp(n)), table.Texts("TIMESTAMP_END"));
        Near.Equal(Plates, table["G0_WBZ12"], 1e-9);
    }

    [Fact]
    public void The_row_of_units_may_give_a_day_of_the_year()
    {
        Write(
            "a.csv",
            Lines("TIMESTAMP_1,G\nyyyy-ddd HHMM,W+1m-2", n =>
                $"2024-{Time(n + 1).DayOfYear} {Stamp(n + 1, "HHmm")},{Plate(n)}"
            )
        );
        FormatTests.IsClean(Echo("~/a.csv"));
    }

    [Theory]
    [InlineData("\"Plate 3\"\" deep\"", "Plate 3\" deep")]
    [InlineData("\"Plate at 3\"\"\"", "Plate at 3\"")]
    [InlineData("Plate 3\" deep", "Plate 3\" deep")]
    [InlineData("\"\"\"Plate\"\"\"", "Plate")]
    public void A_doubled_quote_is_one(string written, string name)
    {
        Write("a.csv", AmeriFlux((written, Plate)));
        FormatTests.IsClean(Run("process ~/a.csv --plate-depth 0 --diffusivity 4e-7 --out - --plate", name));
    }

    [Theory]
    [InlineData("", "202406130000.0")]
    [InlineData("-9999.0", "20240613.0")]
    [InlineData("nan", "2024-06-13")]
    public void A_height_table_may_have_been_through_pandas(string blank, string moved)
    {
        Write("AMF_US-Xyz_BASE_HH_1-5.csv", AmeriFlux());
        Write(
            "heights.csv",
            $"Site_ID,Variable,Start_Date,Height\nUS-Xyz,G_1_1_1,{blank},-0.08\nUS-Xyz,G_1_1_1,{moved},-0.05\n"
        );
        Write("a.toml", "plate-depth = 0.08\n[[sites.US-Xyz.periods]]\nfrom = 2024-06-13\nplate-depth = 0.05");
        const string Process = "process ~/AMF_US-Xyz_BASE_HH_1-5.csv --diffusivity 4e-7 --out -";
        Assert.Equal(
            Run($"{Process} --config ~/a.toml").Succeeds().Output,
            Run($"{Process} --heights ~/heights.csv").Succeeds("0.08 then 0.05 m").Output
        );
    }

    [Fact]
    public void Two_tables_that_differ_only_in_case_are_refused()
    {
        Write("a.csv", AmeriFlux());
        Write("a.toml", "[sites.Meadow]\nfiles = ['a.csv']\n[sites.meadow]\nfiles = ['b.csv']\n");
        Echo("~/a.csv --config ~/a.toml").IsWrongCall("[sites.Meadow]", "line 2", "[sites.meadow]", "line 4");
    }

    [Fact]
    public void Only_a_plate_that_is_taken_fails_the_site()
    {
        void WriteWithText(string column) =>
            Write(
                "a.csv",
                Lines($"TIMESTAMP_START,G_1_2_1,TS,{column}", n => $"{Stamp(n)},{Plate(n)},{15 + Plate(n) / 10},x")
            );

        WriteWithText("G_1_3_1");
        FormatTests.IsClean(Echo("~/a.csv").Succeeds("G_1_3_1 is left out"));
        WriteWithText("G_1_1_1");
        Echo("~/a.csv").Fails("line 2: G_1_1_1 is 'x'");
        Echo("~/a.csv --method half-order --soil-temperature TS@0.05 --heat-capacity 2e6")
            .Succeeds("G_1_1_1 is left out");
    }

    [Theory]
    [InlineData("TS_1_2_1", "--method calorimetric --heat-capacity 2e6", "--method wbz12")]
    [InlineData("SWC_1_1_1", "--method calorimetric", "--method calorimetric --heat-capacity 2e6")]
    [InlineData("NETRAD", "--method asce", "--method calorimetric --heat-capacity 2e6")]
    public void Another_column_fails_only_a_run_that_rests_on_it(string column, string needing, string other)
    {
        Write(
            "XX-Fen.csv",
            Lines($"TIMESTAMP_START,G,TS_1_1_1,{column}", n => $"{Stamp(n)},{Plate(n)},{15 + Plate(n) / 10},x")
        );
        Write("heights.csv", "Site_ID,Variable,Height\nXX-Fen,TS_1_1_1,-0.02\nXX-Fen,TS_1_2_1,-0.06\n");
        var process = $"process ~/XX-Fen.csv {Soil} --heights ~/heights.csv --out -";
        Run($"{process} {needing}").Fails($"line 2: {column} is 'x'");
        Run($"{process} {other}").Succeeds($"{column} is left out");
    }
}
