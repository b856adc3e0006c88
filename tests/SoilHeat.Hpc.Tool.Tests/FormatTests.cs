using System.Text;
using Parquet.Serialization;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>A file as people save it gives the values and times that a clean one has.</summary>
public sealed class FormatTests : Workspace
{
    private const string Iso = "yyyy-MM-dd HH:mm:ss";

    private static readonly Dictionary<string, (string Options, string Text)> Spellings = new()
    {
        ["BASE"] = ("", "# Site: US-Xyz,,\n# Version: 2-5,,\n" + AmeriFlux()),
        ["title and blank rows"] = (
            "",
            "Soil \"heat export\n\n" + AmeriFlux().Edited(lines => lines.InsertRange(50, ["", ",,", "  "])) + "\n\n"
        ),
        ["lower case"] = ("", AmeriFlux().ToLowerInvariant()),
        ["CRLF"] = ("", AmeriFlux().Replace("\n", "\r\n")),
        ["CR"] = ("", AmeriFlux().Replace("\n", "\r")),
        ["no last line end"] = ("", AmeriFlux().TrimEnd()),
        ["tabs"] = ("", AmeriFlux().Replace(',', '\t')),
        ["padding"] = ("", AmeriFlux().Replace(",", " , ")),
        ["trailing commas"] = ("", AmeriFlux().Replace("\n", ",,\n")),
        ["decimal commas"] = ("", AmeriFlux().Replace(',', ';').Replace('.', ',')),
        ["quoted decimal commas"] = (
            "",
            Lines("TIMESTAMP_START,G", n => $"{Stamp(n)},\"{Text(Plate(n)).Replace('.', ',')}\"")
        ),
        ["exponents"] = ("", Lines("TIMESTAMP_START,G", n => $"{Stamp(n)}.0,{Plate(n):0.00000E+00}")),
        ["triple quotes"] = ("", Lines("\"\"\"TIMESTAMP_END\"\"\",\"\"\"G\"\"\"", n => $"{Stamp(n + 1)},{Plate(n)}")),
        ["TOA5"] = (
            "",
            Lines(
                "\"TOA5\",\"tower\",\"CR1000X\"\n\"TIMESTAMP\",\"RECORD\",\"shf_Avg(1)\"\n"
                    + "\"TS\",\"RN\",\"W/m^2\"\n\"\",\"\",\"Avg\"",
                n => $"\"{Stamp(n + 1, Iso)}\",{n},{Plate(n)}"
            )
        ),
        ["short TOA5"] = (
            "--plate H_Flux",
            Lines("\"TOA5\",\"aws\"\n\"TIMESTAMP\",\"H_Flux\"", n => $"\"{Stamp(n + 1, Iso)}\",{Plate(n)}")
        ),
        ["units row"] = (
            "",
            Lines("DateTime_Start,G\nyyyy-mm-dd,W m-2", n => $"{Stamp(n, "yyyy-MM-ddTHH:mm")},{Plate(n)}")
        ),
        ["unit in the name"] = ("", Lines("Start,G (W/m²)", n => $"{Stamp(n, "yyyy/MM/dd HH:mm")},{Plate(n)}")),
        ["middle stamps"] = ("", Lines("time,G", n => $"{Stamp(n + 0.5, Iso)},{Plate(n)}")),
        ["start stamps by option"] = ("--stamp start", Lines("time,G", n => $"{Stamp(n, Iso)},{Plate(n)}")),
        ["day first"] = ("", Lines("Start,G", n => $"{Stamp(n, "dd/MM/yyyy HH:mm")},{Plate(n)}")),
        ["month first"] = ("", Lines("Start,G", n => $"{Stamp(n, "M/d/yyyy h:mm tt")},{Plate(n)}")),
        ["dots"] = ("", Lines("Start;G", n => $"{Stamp(n, "dd.MM.yyyy HH:mm")};{Plate(n)}")),
        ["month names"] = ("", Lines("Start,G", n => $"{Stamp(n, "d-MMM-yyyy HH:mm")},{Plate(n)}")),
        ["short years"] = ("--date-order dmy", Lines("Start,G", n => $"{Stamp(n, "dd/MM/yy HH:mm")},{Plate(n)}")),
        ["24:00"] = (
            "--stamp end",
            Lines("Date,Time,G", n => $"{Stamp(n, "yyyy-MM-dd")},{(n % 48 + 1) / 2}:{(n + 1) % 2 * 30:00},{Plate(n)}")
        ),
        ["daylight saving"] = (
            "",
            Lines("Start,G", n => $"{Stamp(n < 99 ? n : n + 2, "s")}+0{(n < 99 ? 1 : 2)}:00,{Plate(n)}")
        ),
        ["unix"] = (
            "--time-format unix",
            Lines("Start,G", n => $"{(Time(n) - DateTime.UnixEpoch).TotalSeconds},{Plate(n)}")
        ),
        ["jitter"] = ("", Lines("Start,G", n => $"{Stamp(n + (n % 7 == 3 ? 0.002 : 0), Iso)},{Plate(n)}")),
        ["own time column"] = ("--time-column when --stamp start", Lines("G,when", n => $"{Plate(n)},{Stamp(n)}")),
        ["unsorted"] = ("", AmeriFlux().Edited(lines => lines.Reverse(1, Steps))),
        ["joined with overlap"] = ("", AmeriFlux(0, 100) + AmeriFlux(90)),
        ["text in an unused column"] = (
            "",
            Lines("TIMESTAMP_START,remark,G", n => $"{Stamp(n)},\"rain, then sun\",{Plate(n)}")
        ),
    };

    public static TheoryData<string> SpellingNames => [.. Spellings.Keys];

    [Theory]
    [MemberData(nameof(SpellingNames))]
    public void Spelling(string name)
    {
        Write("a.csv", Spellings[name].Text);
        IsClean(Echo($"~/a.csv {Spellings[name].Options}"));
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void Encodings(int codePage, bool mark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        Write("a.csv", [.. mark ? encoding.Preamble : [], .. encoding.GetBytes(AmeriFlux(("Wärme", Plate)))]);
        IsClean(Echo("~/a.csv --plate Wärme"));
    }

    [Fact]
    public void Packed_files_and_workbooks()
    {
        Write("a.csv.gz", Gzip(AmeriFlux()));
        Write(
            "b.zip",
            Zip(
                ("AMF_US-Xyz_BASE_HH_2-5.csv", AmeriFlux()),
                ("AMF_US-Xyz_BIF_20240101.xlsx", "metadata"),
                ("README.txt", "words")
            )
        );
        Write("c.xlsx", Workbook(("data", Plate)));
        Write("d.xlsx", Workbook(("other", _ => 1), ("data", Plate)));
        Assert.All(["~/a.csv.gz", "~/b.zip", "~/c.xlsx", "~/d.xlsx --sheet data"], input => IsClean(Echo(input)));
        Echo("~/d.xlsx").Fails("other, data", "--sheet");
    }

    [Fact]
    public async Task Parquet_with_real_times_floats_and_nulls()
    {
        var rows = Enumerable
            .Range(0, Steps)
            .Select(n => new ParquetRow
            {
                Start = Time(n),
                G = (float)Plate(n),
                Remark = n % 2 == 0 ? null : "x",
            });
        await ParquetSerializer.SerializeAsync(rows, PathOf("a.parquet"), new() { RowGroupSize = 50 });
        IsClean(Echo("~/a.parquet"));
    }

    [Fact]
    public void A_parquet_result_holds_what_the_csv_does()
    {
        Write("a.csv", AmeriFlux(("G", n => n is >= 60 and < 70 ? double.NaN : Plate(n))));
        var csv = Run($"process ~/a.csv {Soil} --out -").Table;
        Run($"process ~/a.csv {Soil} --out ~/b.parquet").Succeeds();
        var parquet = Echo("~/b.parquet --plate G0_WBZ12 --spike-limit 0").Table;
        Assert.Equal(10, csv["G0_WBZ12"].Count(double.IsNaN));
        Assert.All(["TIMESTAMP_START", "TIMESTAMP_END", "G0_WBZ12"], name =>
            Assert.Equal(csv.Texts(name), parquet.Texts(name))
        );
    }

    [Fact]
    public void A_site_in_several_files_is_one_record()
    {
        Write("in/US-Xyz_2024a.csv", AmeriFlux(0, 100));
        Write("in/US-Xyz_2024b.csv", AmeriFlux(90));
        Write("in/US-Xyz_soil.csv", AmeriFlux(("TS_1_1_1", n => n == 150 ? 273.0 : 274.5)));
        Assert.Equal(
            [150],
            IsClean(Echo("~/in"))["G0_WBZ12_QC"].Index().Where(flag => flag.Item == 3).Select(flag => flag.Index)
        );
        IsClean(Echo("~/in/*2024*.csv"));
    }

    [Theory]
    [InlineData("-9999")]
    [InlineData("-9999.0")]
    [InlineData("-6999")]
    [InlineData("-99999")]
    [InlineData("\"NAN\"")]
    [InlineData("NaN")]
    [InlineData("NA")]
    [InlineData("#N/A")]
    [InlineData("")]
    [InlineData("-2e35")]
    [InlineData("INF")]
    [InlineData("77", "--missing 77")]
    [InlineData("broken", "--missing broken")]
    public void Missing_codes_become_gaps(string code, string option = "")
    {
        Write("a.csv", Lines("TIMESTAMP_START,G,FC", n => $"{Stamp(n)},{(n == 100 ? code : Text(Plate(n)))},1.25"));
        Assert.Equal(
            Plates.Select((value, n) => n == 100 ? double.NaN : value),
            Echo($"~/a.csv --max-gap 0 {option}").Table["G0_WBZ12"]
        );
    }

    [Theory]
    [InlineData(1, "202406110001")]
    [InlineData(10, "202406110010")]
    [InlineData(1440, "202406120000")]
    public void Steps_from_a_minute_to_a_day(int minutes, string firstEnd)
    {
        Write("a.csv", Lines("TIMESTAMP_START,G", n => $"{Start.AddMinutes(n * minutes):yyyyMMddHHmm},{Plate(n)}"));
        var table = Echo("~/a.csv").Table;
        Assert.Equal(firstEnd, table.Texts("TIMESTAMP_END")[0]);
        Assert.Equal(Plates, table["G0_WBZ12"]);
    }

    [Fact]
    public void Absent_repeated_and_stray_rows_are_counted()
    {
        Write(
            "a.csv",
            AmeriFlux()
                .Edited(lines =>
                {
                    lines.RemoveRange(101, 7);
                    lines.AddRange([$"{Stamp(5)},{Stamp(6)},33", $"{Stamp(8.4)},{Stamp(9)},1"]);
                })
        );
        var run = Echo("~/a.csv").Succeeds("7 steps with no row", "1 value differ", "1 row off the grid");
        Assert.Equal(Plates.Select((value, n) => n is >= 100 and < 107 ? double.NaN : value), run.Table["G0_WBZ12"]);
    }

    [Fact]
    public void A_stamp_that_may_be_either_end_is_a_warning()
    {
        Write("a.csv", Lines("time,G", n => $"{Stamp(n + 1, Iso)},{Plate(n)}"));
        IsClean(Echo("~/a.csv").Succeeds("warning: The stamps in time were read as the end", "--stamp"));
    }

    internal static Table IsClean(ToolRun run)
    {
        var table = run.Table;
        Assert.Equal(Enumerable.Range(0, Steps).Select(n => Stamp(n)), table.Texts("TIMESTAMP_START"));
        Assert.Equal(Enumerable.Range(1, Steps).Select(n => Stamp(n)), table.Texts("TIMESTAMP_END"));
        Near.Equal(Plates, table["G0_WBZ12"], 0);
        return table;
    }

    public sealed class ParquetRow
    {
        public DateTime Start { get; set; }

        public string? Remark { get; set; }

        public float? G { get; set; }
    }
}
