namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>Likely slips in the settings, and how findings reach the summary and findings.csv.</summary>
public sealed class SlipTests : Meadow
{
    [Theory]
    [InlineData("--plate-depth 0.8 --diffusivity 4e-7", "for 8 cm, give 0.08")]
    [InlineData("--plate-depth 0.008 --diffusivity 4e-7", "for 8 cm, give 0.08")]
    [InlineData("--plate-depth 0.08 --diffusivity 4e-8", "was 4e-7 meant")]
    [InlineData("--plate-depth 0.08 --diffusivity 4e-6", "was 4e-7 meant")]
    [InlineData("--plate-depth 0.2 --diffusivity 2e-7", "depth²/diffusivity is 56 h")]
    [InlineData("--method half-order --soil-temperature TS@2", "For 2 cm, give 0.02")]
    [InlineData("--method half-order --soil-temperature TS@0.02 --soil-water SWC@5", "For 5 cm, give 0.05")]
    [InlineData("--method half-order --soil-temperature TS@0.02 --porosity 0.2", "0.25 exceeds the porosity of 0.2")]
    public void A_likely_slip_draws_a_warning(string options, string advice)
    {
        var run = Process(options, ("G", Plate), ("TS", n => Temperature(n, 0.02)), ("SWC", _ => 25)).Succeeds();
        Assert.Contains(run.Error.Split('\n'), line =>
            line.StartsWith("warning", StringComparison.Ordinal) && line.Contains(advice)
        );
    }

    [Fact]
    public void The_manual_lists_every_check()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/archive.md"));
        Assert.All(Archives.Checks.CheckCatalog.Names, name => Assert.Matches($"\n\\| [^|]*`{name}`", page));
    }

    [Fact]
    public void A_deep_thermometer_below_others_is_no_slip()
    {
        var run = Process(
            "--method half-order --soil-temperature TS_1@0.02,TS_2@1 --conductivity 0.8 --diffusivity 4e-7",
            ("TS_1", n => Temperature(n, 0.02)),
            ("TS_2", n => Temperature(n, 1))
        );
        Assert.DoesNotContain("warning", run.Succeeds().Error);
    }

    [Fact]
    public void Closure_that_the_method_spoils_draws_a_warning()
    {
        static double Net(int n) => Math.Round(Radiation(n) / 3, 2);
        static double Half(int n) => Math.Round((Net(n) - Surface(n)) / 2, 3);
        (string, Func<int, double>)[] balance = [("NETRAD", Net), ("H", Half), ("LE", Half)];
        Process([("G", Surface), .. balance]).Succeeds("wbz12 makes the closure much worse");
        Assert.DoesNotContain("closure much worse", Process([("G", Plate), .. balance]).Error);
    }

    [Fact]
    public void A_failed_fit_reaches_the_summary()
    {
        Write(
            "a.csv",
            MadeUp.AmeriFlux(
                ..60,
                ("G", Plate),
                ("TS_1", n => Temperature(n, 0.02)),
                ("TS_2", n => Temperature(n, 0.08)),
                ("SWC", _ => 25)
            )
        );
        const string Options = "--plate-depth 0.08 --diffusivity auto --soil-temperature TS_1@0.02,TS_2@0.08";
        Run($"process ~/a.csv {Options} --method all --out ~/r").Succeeds("warning: Left out wbz12");
        Assert.All(new Table(Read("r/summary.csv")).Texts("status"), status => Assert.Equal("warning", status));
    }

    [Fact]
    public void A_warning_marks_only_the_rows_of_its_methods()
    {
        Write("a.csv", Station(("G", During(_ => 0, Plate)), ("NETRAD", Radiation)));
        Write("b.csv", Station(("G", Plate), ("NETRAD", Radiation)));
        Run(
                "process ~/a.csv ~/b.csv --plate-depth 0.04 --diffusivity 4e-7 --method wbz12,wbz12-trapezoid,asce --out ~/r"
            )
            .Succeeds();
        string[] statuses = ["warning", "warning", "ok", "ok", "warning", "ok"];
        Assert.Equal(statuses, new Table(Read("r/summary.csv")).Texts("status"));
    }

    [Fact]
    public void An_archive_run_lists_each_finding_and_a_rerun_lists_them_again()
    {
        Write("in/sound.csv", Station(("G", Plate)));
        Write("in/stuck.csv", Station(("G", During(_ => 0, Plate))));
        Run($"process ~/in {Soil} --out ~/r").Succeeds();
        var listed = Read("r/findings.csv");
        var rows = listed.TrimEnd().Split('\n');
        Assert.Equal("site,severity,check,column,methods,from,until,action,reason,advice", rows[0]);
        Assert.StartsWith(
            "stuck,warning,stuck,G,wbz12,2024-06-15 14:00,2024-06-19 14:00,removed,",
            Assert.Single(rows[1..])
        );

        Run($"process ~/in {Soil} --out ~/r").Succeeds("up to date");
        Assert.Equal(listed, Read("r/findings.csv"));
        Run($"process ~/in/sound.csv {Soil} --out ~/r").Succeeds();
        Assert.Equal(rows[0] + "\n", Read("r/findings.csv"));
    }
}
