using Parquet.Serialization;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Tables with a row for each sensor and step: NEON's, and others by their key column.</summary>
public sealed class LongTableTests : Workspace
{
    private const string Iso = "yyyy-MM-ddTHH:mm:ss'Z'";
    private const string Positions = "HOR.VER,positionStartDateTime,positionEndDateTime,zOffset\n";
    private const string Method = "--diffusivity 4e-7 --heat-capacity 2e6 --method wbz12,half-order --out -";

    private static readonly (string Plot, double Gain)[] Plots = [("001", 0.8), ("003", 1), ("005", 1.2)];

    [Theory]
    [InlineData("")]
    [InlineData("--plate SHFMean")]
    [InlineData("--plate SHFMean_003_501")]
    public void Stacked_plates_are_replicates(string option)
    {
        Write("a.csv", Stacked("SHFMean", "CPER"));
        var run = Echo($"~/a.csv {option}");
        FormatTests.IsClean(run);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void A_download_gives_what_its_wide_table_and_depths_do()
    {
        var files = Download("CPER", -0.08);
        Array.ForEach(files, file => Write($"in/{file.Name}", file.Text));
        Write("NEON_heat-flux-soil.zip", Zip(files));
        var expected = Wide(0.08);
        Assert.All(["~/in", "~/NEON_heat-flux-soil.zip", "~/in/*/*_30*"], input =>
            IsLike(expected, Run($"process {input} {Method}"))
        );
        IsLike(expected, Run($"process {Method}", [.. files.Select(file => PathOf($"in/{file.Name}"))]));
    }

    [Fact]
    public void Each_site_has_its_own_depths_and_a_change_in_them_redoes_it()
    {
        Array.ForEach([.. Download("CPER", -0.08), .. Download("HARV", -0.05)], file =>
            Write($"in/{file.Name}", file.Text)
        );
        Run("process ~/in --diffusivity 4e-7 --out ~/out").Succeeds("2 sites done");
        Near.Equal(Wide(0.05)["G0_WBZ12"], new Table(Read("out/HARV.csv"))["G0_WBZ12"], 0.002);
        Array.ForEach(Download("HARV", -0.08), file => Write($"in/{file.Name}", file.Text));
        Run("process ~/in --diffusivity 4e-7 --out ~/out").Succeeds();
        Assert.Equal(Read("out/CPER.csv"), Read("out/HARV.csv"));
    }

    [Fact]
    public void Stacked_products_are_one_site_with_the_depths_of_each()
    {
        Write("in/SHF_30min.csv", Stacked("SHFMean", "CPER"));
        Write("in/ST_30_minute.csv", Stacked("soilTempMean", "CPER"));
        Write("in/variables_00040.csv", "table,fieldName\nSHF_30min,SHFMean\n");
        var rows = Plots.Select(plot => $"CPER,{plot.Plot}.501,,,-0.08\nHARV,{plot.Plot}.501,,,-0.03\n");
        Write("in/sensor_positions_00040.csv", "siteID," + Positions + string.Concat(rows));
        Write("in/sensor_positions_00041.csv", Positions + "1.501,,,-0.02\n3.501,,,-0.02\n5.501,,,-0.02\n");
        IsLike(Wide(0.08), Run($"process ~/in {Method}"));
    }

    [Fact]
    public void A_plate_that_moved_is_a_warning()
    {
        Write("in/SHF_30min.csv", Stacked("SHFMean", "CPER"));
        var moved = Stamp(48, Iso);
        Write(
            "in/sensor_positions_00040.csv",
            $"{Positions}003.501,2010-01-01T00:00Z,{moved},-0.05\n003.501,{moved},,-0.08\n"
        );
        var run = Run("process ~/in --diffusivity 4e-7 --out -")
            .Succeeds("gives 0.08 m, which was taken", "2024-06-12 00:00");
        Near.Equal(Wide(0.08)["G0_WBZ12"], run.Table["G0_WBZ12"], 0.002);
    }

    [Fact]
    public void Each_sensor_keeps_its_own_flags()
    {
        var text = Stacked("SHFMean", "CPER");
        Write("a.csv", text.Edited(lines => lines[1 + Steps + 100] = lines[1 + Steps + 100][..^1] + "1"));
        Assert.True(double.IsNaN(Echo("~/a.csv --plate SHFMean_003_501 --max-gap 0").Table["G0_WBZ12"][100]));
        Assert.DoesNotContain(Echo("~/a.csv --plate SHFMean_001_501 --max-gap 0").Table["G0_WBZ12"], double.IsNaN);
    }

    [Fact]
    public void Several_sites_in_one_table_are_refused()
    {
        Write("a.csv", Stacked("SHFMean", "CPER") + Stacked("SHFMean", "HARV"));
        Echo("~/a.csv").Fails("CPER, HARV", "Stack each site apart");
    }

    [Fact]
    public async Task Other_long_tables_by_their_key()
    {
        var rows = Enumerable
            .Range(0, 2 * Steps)
            .Select(row => new LongRow
            {
                Start = Time(row / 2),
                Probe = row % 2 + 1,
                G = Plate(row / 2) + (row % 2 == 0 ? 1 : -1),
            })
            .ToArray();
        Write(
            "a.csv",
            Lines("Start,Probe,G", row => $"{rows[row].Start:s},{rows[row].Probe},{rows[row].G}", rows.Length)
        );
        await ParquetSerializer.SerializeAsync(
            rows,
            PathOf("b.parquet"),
            cancellationToken: TestContext.Current.CancellationToken
        );
        Write("c.csv", Lines("Start,sensor,value", n => $"{Stamp(n)},weather,fair\n{Stamp(n)},G_1_1_1,{Plate(n)}"));
        FormatTests.IsClean(Echo("~/a.csv --key-column probe"));
        FormatTests.IsClean(Echo("~/b.parquet --key-column probe"));
        FormatTests.IsClean(Echo("~/c.csv --key-column sensor"));
        Echo("~/a.csv").Succeeds("several sensors", "--key-column");
        Echo("~/a.csv --key-column prob").Fails("Did you mean Probe?");
    }

    [Fact]
    public void A_key_that_differs_in_every_row_meets_its_limit()
    {
        Write("a.csv", Lines("Start,record,G", n => $"{Stamp(n)},{n},{Plate(n)}", 3000));
        Echo("~/a.csv --key-column record").Fails("1,000 keys, which is the limit");
    }

    private static double Warmth(int n) => 15 + Plate(n - 3) / 8;

    private static FormattableString Row(int n, string variable, double gain) =>
        $"{Stamp(n, Iso)},{Stamp(n + 1, Iso)},{(variable == "SHFMean" ? gain * Plate(n) : Warmth(n)):F6},0";

    private static string Stacked(string variable, string site)
    {
        var text = $"siteID,horizontalPosition,verticalPosition,startDateTime,endDateTime,{variable},finalQF";
        foreach (var (plot, gain) in Plots)
        {
            text = Lines(text.TrimEnd(), n => $"{site},{plot},501,{Row(n, variable, gain)}");
        }

        return text;
    }

    private static (string Name, string Text)[] Download(string site, double plateHeight)
    {
        var files = new List<(string, string)>();
        (string Product, string Table, string Variable, double Height)[] products =
        [
            ("00040", "SHF_30min", "SHFMean", plateHeight),
            ("00041", "ST_30_minute", "soilTempMean", -0.02),
        ];
        foreach (var (product, table, variable, height) in products)
        {
            var stem = $"NEON.D10.{site}.DP1.{product}.001";
            var path = $"{stem}.2024-06.basic.20240701T000000Z.RELEASE-2025/{stem}";
            foreach (var (plot, gain) in Plots)
            {
                var text = Lines($"startDateTime,endDateTime,{variable},finalQF", n => Row(n, variable, gain));
                files.Add(($"{path}.{plot}.501.030.{table}.2024-06.basic.20240701T000000Z.csv", text));
                files.Add(
                    ($"{path}.{plot}.501.001.{table.Replace("30", "1")}.2024-06.basic.20240701T000000Z.csv", "not read")
                );
            }

            var rows = Plots.Select(plot => $"{plot.Plot}.501,2010-01-01T00:00:00Z,,{Text(height)}\n");
            files.Add(($"{path}.sensor_positions.20240701T000000Z.csv", Positions + string.Concat(rows)));
            files.Add(($"{path}.variables.20240701T000000Z.csv", "table,fieldName\n"));
            files.Add(($"{path}.readme.20240701T000000Z.txt", "Words."));
        }

        return [.. files];
    }

    private static void IsLike(Table expected, ToolRun run)
    {
        Assert.Equal(expected.Names, run.Table.Names);
        Assert.All(expected.Names, name => Near.Equal(expected[name], run.Table[name], 0.002));
    }

    private Table Wide(double plateDepth)
    {
        Write("wide.csv", AmeriFlux(("G", Plate), ("TS", Warmth)));
        return Run($"process ~/wide.csv --plate-depth {Text(plateDepth)} --soil-temperature TS@0.02 {Method}").Table;
    }

    public sealed class LongRow
    {
        public DateTime Start { get; set; }

        public int Probe { get; set; }

        public double G { get; set; }
    }
}
