using System.Globalization;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>A fault costs what it touches and no more, and its message says where it is.</summary>
public sealed class ToleranceTests : Workspace
{
    private const string Toa5 = "\"TOA5\",\"fen\"\n\"TIMESTAMP\",\"SHF_Avg\"\n\"TS\",\"W/m^2\"\n\"\",\"Avg\"";

    [Fact]
    public void Files_with_no_rows_or_one_do_not_fail_their_site()
    {
        static FormattableString Row(int n) => $"\"{Stamp(n + 1, "yyyy-MM-dd HH:mm:ss")}\",{Plate(n)}";
        Write("in/XX-Fen_a.dat", Toa5 + "\n");
        Echo("~/in").Fails("XX-Fen_a.dat has a header but no rows");
        Write("in/XX-Fen_b.dat", Lines(Toa5, Row, Steps - 1));
        Write("in/XX-Fen_c.dat", Lines(Toa5, _ => Row(Steps - 1), 1));
        Write("in/XX-Fen_d.dat", "");
        var run = Echo("~/in").Succeeds("XX-Fen_a.dat has a header but no rows of data. It was passed over");
        FormatTests.IsClean(run);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Theory]
    [InlineData("LE", "LE", "LE is 'LE'")]
    [InlineData("LE (mV)", "1", "must be in W/m²")]
    [InlineData("LE,LE", "1,2", "two columns named 'LE'")]
    [InlineData("TS", "warm", "TS is 'warm'")]
    [InlineData("SG (mV)", "1", "must be in W/m²")]
    [InlineData("G_F_MDS", "x", "G_F_MDS is 'x'")]
    public void A_fault_in_a_column_that_no_result_needs_costs_only_that(string name, string cell, string says)
    {
        Write(
            "a.csv",
            Lines($"TIMESTAMP_START,G,NETRAD,H,{name}", n => $"{Stamp(n)},{Plate(n)},{6 * Plate(n)},{Plate(n)},{cell}")
        );
        FormatTests.IsClean(Echo("~/a.csv").Succeeds("warning", says, "is left out, and with it the closure"));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void The_first_row_is_on_line_2(string lineEnd)
    {
        Write("a.csv", AmeriFlux().Edited(lines => lines[1] = $"{Stamp(0)},{Stamp(1)},oops").Replace("\n", lineEnd));
        Echo("~/a.csv").Fails("line 2: G_1_1_1 is 'oops'");
        Write("a.csv", AmeriFlux().Edited(lines => lines[1] = $"{Stamp(0.2)},{Stamp(1)},1").Replace("\n", lineEnd));
        Echo("~/a.csv").Succeeds("off the grid of 30 min, first at line 2;");
    }

    [Fact]
    public void The_messages_for_no_table_give_the_way_out()
    {
        Write("a.csv", Lines("Title", n => $"remark,{n}", 250) + AmeriFlux());
        Echo("~/a.csv").Fails("The limit is 200 rows above the data");
        Write("a.csv", Lines("", n => $"130,2024,165,{n},{Plate(n)}"));
        Echo("~/a.csv").Fails("--columns");
        Echo("~/a.csv --columns year,doy,hhmm,G").Fails("no row of 4 cells");
    }

    [Fact]
    public void Overlapping_files_that_differ_are_named()
    {
        Write("in/XX-Fen_a.csv", AmeriFlux(0, 100));
        Write("in/XX-Fen_b.csv", AmeriFlux(96..Steps, ("G_1_1_1", n => Plate(n) + (n < 100 ? 5 : 0))));
        FormatTests.IsClean(Echo("~/in").Succeeds("XX-Fen_a.csv was kept over", "XX-Fen_b.csv", "At 2024-06-13 00:00"));
    }

    [Theory]
    [InlineData("G", "-3", "\n")]
    [InlineData("G", "-3", "\r")]
    [InlineData("G", "-99", "\r\n")]
    [InlineData("G", "\"NA", "\n", false)]
    [InlineData("F3", "-35.2", "\n")]
    [InlineData("F3", "-35", "\n")]
    [InlineData("E4", "-3.5200", "\n")]
    [InlineData("E4", "-3.5200E-", "\n")]
    public void An_unfinished_last_line_is_left_out(string format, string cut, string lineEnd, bool isLeftOut = true)
    {
        // The plate is near −35 W/m² at 04:00.
        const int Rows = 3 * 48 + 8;
        var text = Lines(
            "TIMESTAMP_START,G",
            n => $"{Stamp(n)},{Plate(n).ToString(format, CultureInfo.InvariantCulture)}",
            Rows
        );
        Write("a.csv", (text + $"{Stamp(Rows)},{cut}").Replace("\n", lineEnd));
        var run = Echo("~/a.csv").Succeeds(isLeftOut ? [$"line {Rows + 2}", "unfinished"] : []);
        Near.Equal(Plates.AsSpan(0, Rows), [.. run.Table["G0_WBZ12"].Where(double.IsFinite)], 0.001);
    }

    [Fact]
    public void A_last_stamp_that_is_cut_is_left_out()
    {
        Write("a.csv", Lines("G,TIMESTAMP_START", n => $"{Plate(n)},{Stamp(n)}") + "1.5,202406150");
        FormatTests.IsClean(Echo("~/a.csv").Succeeds("unfinished"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void A_sound_file_without_its_last_line_end_raises_no_alarm(int decimals)
    {
        for (var rows = Steps - 48; rows < Steps; rows++)
        {
            Write("a.csv", AmeriFlux(..rows, ("G", n => Math.Round(Plate(n), decimals))).TrimEnd());
            var run = Echo("~/a.csv");
            Assert.DoesNotContain("unfinished", run.Error);
            Assert.Equal(rows, run.Table["G0_WBZ12"].Length);
        }
    }
}
