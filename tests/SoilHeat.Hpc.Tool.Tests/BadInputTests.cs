using System.Text;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>What cannot be read for certain is refused with its place, its cause and the way out.</summary>
public sealed class BadInputTests : Workspace
{
    private static readonly Dictionary<string, (Func<string> Text, string[] Says)> Faults = new()
    {
        ["empty"] = (() => "", ["a.csv is empty"]),
        ["header only"] = (() => "TIMESTAMP_START,G\n", ["no rows of data"]),
        ["no times"] = (() => "site,height\nA,1\nB,2\n", ["--time-column"]),
        ["binary"] = (() => "\"TOB1\"\0\0\0\0", ["binary"]),
        ["word for a number"] = (() => Line(20, $"{Stamp(19)},{Stamp(20)},12 W"), ["line 21", "'12 W'", "--missing"]),
        ["31 June"] = (() => Line(20, "202406310000,202406310030,1"), ["line 21", "not a date"]),
        ["mistyped year"] = (() => Line(20, "292406110000,292406110030,1"), ["line 21", "2924-06-11", "year"]),
        ["centuries"] = (() => AmeriFlux() + AmeriFlux().Replace("202406", "292406"), ["100 years", "mistyped year"]),
        ["rounded stamps"] = (
            () => Lines("TIMESTAMP_START,G", n => $"2.02406E+11,{Plate(n)}"),
            ["spreadsheet has rounded"]
        ),
        ["day or month"] = (
            () => Lines("Start,G", n => $"{Stamp(n, "dd/MM/yyyy HH:mm")},{Plate(n)}", 90),
            ["--date-order dmy"]
        ),
        ["both date orders"] = (
            () => Lines("Start,G", n => $"{Stamp(n, n < 150 ? "dd/MM/yyyy HH:mm" : "MM/dd/yyyy HH:mm")},1"),
            ["one order"]
        ),
        ["bare decimal commas"] = (() => AmeriFlux().Replace('.', ','), ["decimal commas"]),
        ["thousands"] = (() => Line(20, $"{Stamp(19)},{Stamp(20)},\"1,234\""), ["thousands"]),
        ["open quote"] = (() => Line(20, $"{Stamp(19)},{Stamp(20)},\"1"), ["line 21", "quote"]),
        ["seconds"] = (() => Lines("Start,G", n => $"{Start.AddSeconds(n):s},1"), ["one minute to one day"]),
        ["other header"] = (
            () => AmeriFlux(("G", Plate), ("H", Plate)) + AmeriFlux(("H", Plate), ("G", Plate)),
            ["line 194", "Split"]
        ),
        ["column twice"] = (() => AmeriFlux(("G", Plate), ("g", Plate)), ["two columns named"]),
        ["megajoules"] = (() => Lines("Start,G\n-,MJ m-2", n => $"{Stamp(n)},1"), ["must be in W/m²"]),
        ["no plate"] = (() => AmeriFlux(("H_Flux", Plate)), ["--plate", "H_Flux"]),
        ["dead plate"] = (() => AmeriFlux(("G_F_MDS", _ => double.NaN)), ["G_F_MDS is missing (-9999)", "throughout"]),
        ["long line"] = (() => AmeriFlux() + new string('1', 1_200_000), ["1,000,000 bytes"]),
        ["many columns"] = (() => string.Concat(Enumerable.Repeat("c,", 30_000)) + AmeriFlux(), ["20,000 columns"]),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void Fault(string name)
    {
        Write("a.csv", Faults[name].Text());
        Run($"process ~/a.csv {Soil} --out ~/g0.csv").Fails(Faults[name].Says);
        Assert.Equal(["a.csv"], Snapshot().Keys);
    }

    [Fact]
    public void Cut_off_packed_files_are_not_read_in_part()
    {
        Write("a.csv.gz", Gzip(AmeriFlux(0, 5000))[..^3000]);
        Write("b.zip", Zip(("b.csv", AmeriFlux()))[..^100]);
        Echo("~/a.csv.gz").Fails("a.csv.gz", "cut off");
        Echo("~/b.zip").Fails("b.zip", "damaged");
        Echo("~/c.csv").Fails("c.csv does not exist");
    }

    [Fact]
    public void An_endless_packed_line_is_refused()
    {
        Write("a.csv.gz", Gzip(new string('a', 50_000_000)));
        Echo("~/a.csv.gz").Fails("limit");
    }

    [Fact]
    public void Files_named_as_one_site_that_disagree_are_refused()
    {
        Write("in/US-Xyz_a.csv", AmeriFlux());
        Write("in/US-Xyz_b.csv", AmeriFlux(("G_1_1_1", n => Plate(n) + 5)));
        Echo("~/in").Fails("disagree", "--site");
    }

    [Theory(Timeout = 120_000)]
    [InlineData("a.csv")]
    [InlineData("a.dat")]
    [InlineData("a.csv.gz")]
    [InlineData("a.zip")]
    [InlineData("a.xlsx")]
    [InlineData("a.parquet")]
    [InlineData("a.toml")]
    public Task Seeded_damage_never_crashes_or_hangs(string name) =>
        Task.Run(() =>
        {
            var whole = Whole(name);
            var (random, exits) = (new Random(name.Length), new HashSet<int>());
            for (var trial = 0; trial < 250; trial++)
            {
                Write(name, Damaged(whole, random));
                var run =
                    name == "a.toml"
                        ? Run($"process ~/station.csv --config ~/{name} --out -")
                        : Run($"process ~/{name} {Soil} --plate G --out -");
                Assert.True(
                    run.Exit == 0 ? !run.Output.Contains("NaN") : run.Error.Contains("error: "),
                    $"Trial {trial}: {run.Error}"
                );
                exits.Add(run.Exit);
            }

            Assert.Contains(exits, exit => exit != 0);
        });

    private static string Line(int index, string text) => AmeriFlux().Edited(lines => lines[index] = text);

    internal static byte[] Damaged(byte[] whole, Random random)
    {
        var bytes = whole.ToList();
        for (var wounds = random.Next(1, 4); wounds > 0 && bytes.Count > 0; wounds--)
        {
            // Half of the wounds go to the header, where they matter most.
            var at = random.Next(random.Next(2) == 0 ? Math.Min(100, bytes.Count) : bytes.Count);
            var length = Math.Min(bytes.Count - at, random.Next(1, random.Next(4) == 0 ? 4000 : 12));
            Action wound = random.Next(5) switch
            {
                0 => () => bytes[at] = (byte)random.Next(256),
                1 => () => bytes[at] = "0189,;\"\n-.:e "u8[random.Next(13)],
                2 => () => bytes.RemoveRange(at, length),
                3 => () => bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length)),
                _ => () => bytes.RemoveRange(at, bytes.Count - at),
            };
            wound();
        }

        return [.. bytes];
    }

    private byte[] Whole(string name)
    {
        var text = AmeriFlux(("G", Plate), ("TS_1_1_1", n => 10 + Plate(n) / 8), ("NETRAD", n => 5 * Plate(n)));
        Write("station.csv", text);
        if (name == "a.parquet")
        {
            Archives.Results.TableWriter.Save(
                PathOf(name),
                [
                    [
                        .. Archives.Results.StampColumn.Both(new(Start, TimeSpan.FromMinutes(30), Steps)),
                        new Archives.Results.NumberColumn("G", Plates),
                    ],
                ],
                default
            );
        }

        return name switch
        {
            "a.dat" => Encoding.UTF8.GetBytes(
                Lines("\"TOA5\",\"x\"\n\"TIMESTAMP\",\"G\"\n\"TS\",\"W/m^2\"", n =>
                    $"\"{Stamp(n, "M/d/yyyy H:mm")}+01:00\",{Plate(n)}"
                )
            ),
            "a.csv.gz" => Gzip(text),
            "a.zip" => Zip(("a.csv", text)),
            "a.xlsx" => Workbook(("data", Plate)),
            "a.parquet" => File.ReadAllBytes(PathOf(name)),
            "a.toml" =>
            [
                .. "version = 1\n[defaults]\nplate = [\"G\"]\nplate-depth = 0.08\ndiffusivity = 4e-7\n[[sites.station.periods]]\nfrom = 2024-06-13\nplate-depth = 0.1\n"u8,
            ],
            _ => Encoding.UTF8.GetBytes(text),
        };
    }
}
