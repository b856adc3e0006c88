using Parquet.Serialization;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Times in parts, headers of other kinds or none, and names that are hard to give.</summary>
public sealed class LayoutTests : Workspace
{
    private const string Iso = "yyyy-MM-ddTHH:mm:ss";

    private static readonly Dictionary<string, (string Options, string Text)> Layouts = new()
    {
        ["year, day and decimal hour"] = (
            "",
            Lines("Year\tDoY\tHour\tG\n-\t-\t-\tWm-2", n =>
                $"2024\t{End(n).DayOfYear}\t{End(n).TimeOfDay.TotalHours}\t{Plate(n)}"
            )
        ),
        ["hhmm at mid-step"] = (
            "",
            Lines("Year,DOY,TIME,G", n => $"2024,{Time(n).DayOfYear},{Hhmm(n + 0.5)},{Plate(n)}")
        ),
        ["hhmm up to 2400"] = ("", Lines("yr,jday,hhmm,G", n => $"24,{Time(n).DayOfYear},{Hhmm2400(n)},{Plate(n)}")),
        ["decimal day"] = ("", Lines("Year,DOY,G", n => $"2024,{163 + (n + 1) / 48.0:F4},{Plate(n)}")),
        ["decimal day and hour"] = (
            "",
            Lines("Year,DOY,Hour,G", n => $"2024,{163 + (n + 1) / 48.0:F2},{n % 48 / 2.0 + 0.5},{Plate(n)}")
        ),
        ["five parts"] = ("", Lines("year,month,day,hour,minute,G", n => $"{Stamp(n + 1, "yyyy,M,d,H,m")},{Plate(n)}")),
        ["five short names"] = ("", Lines("YYYY MM DD HH MM G", n => $"{Stamp(n + 1, "yyyy MM dd HH mm")} {Plate(n)}")),
        ["parts with a clock"] = (
            "",
            Lines("Year;Month;Day;Time;G", n => $"{Stamp(n + 1, "yyyy;M;d;H:mm")};{Plate(n)}")
        ),
        ["parts by their units"] = (
            "",
            Lines("TIMESTAMP_1,TIMESTAMP_2,TIMESTAMP_3,TIMESTAMP_4,TIMESTAMP_5,SHF_1_1_1\nyyyy,mm,dd,HH,MM,W+1m-2", n =>
                $"{Stamp(n + 1, "yyyy,M,d,H,m")},{Plate(n)}"
            )
        ),
        ["parts by option"] = (
            "--time-column Jahr,Monat,Tag,Stunde,Minute",
            Lines("G,Minute,Stunde,Tag,Monat,Jahr", n => $"{Plate(n)},{Stamp(n + 1, "m,H,d,M,yyyy")}")
        ),
        ["three parts by option"] = (
            "--time-column a,b,c",
            Lines("a,b,c,G", n => $"2024,{End(n).DayOfYear},{Stamp(n + 1, "HHmmss")},{Plate(n)}")
        ),
        ["date, hour and minute"] = ("", Lines("Date,Hour,Min,G", n => $"{Stamp(n + 1, "dd/MM/yyyy,H,m")},{Plate(n)}")),
        ["date and hhmm"] = ("", Lines("Date,Time,G", n => $"{Stamp(n, "yyyyMMdd")},{Hhmm2400(n)},{Plate(n)}")),
        ["date and share of the day"] = (
            "",
            Lines("Date,Time,G", n => $"{Stamp(n + 1, "yyyy-MM-dd")},{End(n).TimeOfDay.TotalDays:F6},{Plate(n)}")
        ),
        ["a whole stamp beside parts"] = (
            "",
            Lines("when,year,month,day,hour,G", n => $"{Stamp(n + 1, Iso)},{Stamp(n + 1, "yyyy,M,d,H")},{Plate(n)}")
        ),
        ["a whole time beside parts"] = (
            "",
            Lines("year,doy,time,G", n => $"2024,{End(n).DayOfYear},{Stamp(n + 1)},{Plate(n)}")
        ),
        ["a whole date beside an hour"] = (
            "",
            Lines("Date,Hour,G", n => $"{Stamp(n + 1, Iso)},{End(n).Hour},{Plate(n)}")
        ),
        ["no header"] = (
            "--columns -,year,doy,hhmm,G",
            Rows(n => $"130,2024,{Time(n).DayOfYear},{Hhmm2400(n)},{Plate(n)}")
        ),
        ["no header, two arrays"] = (
            "--columns array=130,year,doy,hhmm,G",
            Rows(n => $"{OtherArrays(n)}130,2024,{Time(n).DayOfYear},{Hhmm2400(n)},{Plate(n)}")
        ),
        ["names in place of a header"] = ("--columns start,G", Lines("Zeit;Strom", n => $"{Stamp(n, Iso)};{Plate(n)}")),
        ["aligned blanks"] = ("", Lines("  Start                 G", n => $"  {Stamp(n, Iso)} \t{Plate(n), 9}  ")),
        ["NEON's stamps"] = (
            "",
            Lines("startDateTime,endDateTime,SHFMean,finalQF", n =>
                $"{Stamp(n, Iso)}Z,{Stamp(n + 1, Iso)}Z,{Plate(n)},0"
            )
        ),
        ["SMET"] = (
            "",
            Lines(
                "SMET 1.1 ASCII\n[HEADER]\nnodata = -999 # none\ntz = 1\nfields = timestamp P G\n"
                    + "units_multiplier = 1 100 0.5\nunits_offset = 0 0 -10\n[DATA]\n; a remark",
                n => $"{Stamp(n + 1, Iso)}   {850 + n % 3}\t{2 * (Plate(n) + 10):F3}{(n == 9 ? " # dew" : "")}"
            )
        ),
        ["SMET with Julian days"] = (
            "",
            Lines("SMET 1.1 ASCII\n[HEADER]\nfields = julian G\n[DATA]", n =>
                $"{2_460_472.5 + (n + 1) / 48.0:F6} {Plate(n)}"
            )
        ),
        ["iCSV"] = (
            "",
            Lines(
                "# iCSV 1.0 UTF-8\n# [METADATA]\n# field_delimiter = |\n# timestamp_meaning = beginning\n# [FIELDS]\n"
                    + "# fields = timestamp|G\n# units = -|W/m2\n# [DATA]",
                n => $"{Stamp(n, Iso)}|{Plate(n)}"
            )
        ),
        ["BADC-CSV by name"] = ("", Badc("time", n => Stamp(n + 1, "dd/MM/yyyy HH:mm"))),
        ["BADC-CSV by reference"] = ("--plate 2", Badc("time", n => Stamp(n + 1, "dd/MM/yyyy HH:mm"))),
        ["BADC-CSV in hours"] = ("", Badc("t,hours since 2024-06-11 00:00:00", n => Text((n + 1) / 2.0))),
        ["the second of two"] = ("--plate G#2", AmeriFlux(("G", _ => 1), ("G", Plate))),
    };

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void Layout(string name)
    {
        Write("a.csv", Layouts[name].Text);
        var run = Echo($"~/a.csv {Layouts[name].Options}");
        FormatTests.IsClean(run);
        Assert.DoesNotContain("rain", run.Error);
    }

    [Fact(Timeout = 120_000)]
    public Task Seeded_damage_to_any_layout_never_crashes_or_hangs() =>
        Task.Run(() =>
        {
            var random = new Random(7);
            foreach (var (name, (options, text)) in Layouts)
            {
                for (var trial = 0; trial < 30; trial++)
                {
                    Write("a.csv", BadInputTests.Damaged(System.Text.Encoding.UTF8.GetBytes(text), random));
                    var run = Echo($"~/a.csv {options} {(trial % 3 == 0 ? "--step 1h" : "")}");

                    // Text that "cannot be read" has met an exception that no message was written for.
                    var isExplained = run.Exit == 1 && !run.Error.Contains("cannot be read:");
                    Assert.True(run.Exit == 0 || isExplained, $"{name}, trial {trial}: {run.Error}");
                }
            }
        });

    [Fact]
    public void Hours_from_1_to_24_end_their_intervals()
    {
        Write("a.csv", Lines("Date,Hour,G", n => $"{Stamp(2 * n, "yyyy-MM-dd")},{n % 24 + 1},{Plate(2 * n)}", 96));
        Assert.All(["", "--time-column Date,Hour"], option =>
        {
            var run = Echo($"~/a.csv {option}");
            Assert.DoesNotContain("warning", run.Error);
            Assert.Equal(Enumerable.Range(0, 96).Select(n => Stamp(2 * n)), run.Table.Texts("TIMESTAMP_START"));
        });
    }

    [Fact]
    public void The_last_midnight_of_a_year_may_be_its_day_366()
    {
        Write("a.csv", Lines("Year,DoY,Hour,G", n => $"2021,{362 + (n + 1) / 48},{(n + 1) % 48 / 2.0},{Plate(n)}"));
        Assert.Equal("202201010000", Echo("~/a.csv").Table.Texts("TIMESTAMP_END")[^1]);
    }

    [Theory]
    [InlineData("2024,400,1,5", "DoY is 400")]
    [InlineData("2024,164,25,5", "Hour is 25")]
    [InlineData("2024,164,noon,5", "Hour is 'noon'")]
    [InlineData("2024,164,-9999,5", "Hour is '-9999'")]
    public void Parts_that_make_no_time_are_refused(string row, string says)
    {
        var text = Lines("Year,DoY,Hour,G", n => $"2024,{End(n).DayOfYear},{End(n).TimeOfDay.TotalHours},{Plate(n)}");
        Write("a.csv", text.Edited(lines => lines[20] = row));
        Echo("~/a.csv").Fails("line 21", says);
    }

    [Fact]
    public async Task Parts_in_a_typed_table()
    {
        var rows = Enumerable
            .Range(0, Steps)
            .Select(n => new PartsRow
            {
                Year = 2024,
                Doy = Time(n).DayOfYear,
                Time = Hhmm2400(n),
                G = Plate(n),
            });
        await ParquetSerializer.SerializeAsync(
            rows,
            PathOf("a.parquet"),
            cancellationToken: TestContext.Current.CancellationToken
        );
        FormatTests.IsClean(Echo("~/a.parquet"));
    }

    [Theory]
    [InlineData("--plate", "Plate flux, W/m2")]
    [InlineData("--plate", "\"Plate flux, W/m2\"")]
    [InlineData("--plate", "Plate flux, W/m2@0")]
    [InlineData("--plate", "Plate flux, W/m2", "--soil-temperature", "Soil, 2 cm@0.02,Soil, 5 cm@0.05")]
    public void Names_with_commas(params string[] options)
    {
        static double Soil(int n) => 12 + Plate(n) / 9;
        Write(
            "a.csv",
            AmeriFlux(
                ("\"Net, W/m2\"", _ => 3),
                ("\"Plate flux, W/m2\"", Plate),
                ("\"Soil, 2 cm\"", Soil),
                ("\"Soil, 5 cm\"", Soil)
            )
        );
        FormatTests.IsClean(Run("process ~/a.csv --plate-depth 0 --diffusivity 4e-7 --out -", options));
        Echo("~/a.csv").Fails("TIMESTAMP_END, \"Net, W/m2\", ");
    }

    [Theory]
    [InlineData]
    [InlineData("--time-column", "Date Time, GMT-05:00")]
    public void A_time_column_with_a_comma_and_a_zone(params string[] options)
    {
        var header = "\"Plot Title: pit\"\n#,\"Date Time, GMT-05:00\",G";
        Write("a.csv", Lines(header, n => $"{n},{Stamp(n - 1, "MM/dd/yy hh:mm:ss tt")},{Plate(n)}"));
        var call = "process ~/a.csv --plate-depth 0 --diffusivity 4e-7 --out - --date-order mdy --utc-offset -4";
        FormatTests.IsClean(Run(call, options));
    }

    [Fact]
    public void A_stated_missing_code_is_taken_before_the_scaling()
    {
        var header = "# NEAD 1.0 UTF-8\n# nodata = 77\n# fields = timestamp,G\n# scale_factor = 1,0.001\n# [DATA]";
        Write("a.csv", Lines(header, n => $"{Stamp(n + 1, Iso)},{(n == 100 ? 77 : Plate(n) * 1000):F0}"));
        Assert.Equal(
            Plates.Select((value, n) => n == 100 ? double.NaN : value),
            Echo("~/a.csv --max-gap 0").Table["G0_WBZ12"]
        );
    }

    private static DateTime End(int n) => Time(n + 1);

    private static int Hhmm(double n) => Time(n).Hour * 100 + Time(n).Minute;

    private static int Hhmm2400(int n) => n % 48 == 47 ? 2400 : Hhmm(n + 1);

    private static string OtherArrays(int n) => n % 48 == 0 ? "124,2024,1,2400,7\n60,1,2\n" : "";

    private static string Rows(Func<int, FormattableString> row) => Lines("", row)[1..];

    private static string Badc(string timeName, Func<int, string> time) =>
        Lines("Conventions,G,BADC-CSV,1", n => $"comments,G,remark {n},", 300)
        + Lines($"long_name,1,{timeName},\nlong_name,2,Soil Heat Flux,W/m^2\ndata,,,\n1,2,3,4", n =>
            $"{time(n)},{Plate(n)},,"
        )
        + "end data,,,\n";

    public sealed class PartsRow
    {
        public int Year { get; set; }

        public int Doy { get; set; }

        public int Time { get; set; }

        public double G { get; set; }
    }
}
