using System.Text.RegularExpressions;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Cli.Reports;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Reporting;

public sealed class NetworkReportTests : Network
{
    [Fact]
    public void The_worst_come_first_and_every_site_has_a_page_without_absolute_paths()
    {
        Run($"{Process} --out ~/out --report ~/web/r.html").Fails("6 sites done", Folder);
        Assert.Equal(WorstFirst, Ranking("web/r.html"));
        Assert.Contains("Closure before and after", Read("web/r.html"));
        Assert.All(WorstFirst[1..], site =>
            Assert.Contains("Fingerprint of the plate", Read($"web/r_sites/{site}.html"))
        );
        Assert.Contains("z.csv", Read("web/r_sites/z.html"));
        Assert.All(Snapshot("web").Keys, page =>
            Assert.DoesNotMatch($"{Path.GetFileName(Folder)}|OxyPlot", Read($"web/{page}"))
        );
    }

    [Theory]
    [InlineData("/home/ann/my data/a.csv, line 3: see b/c.", "a.csv, line 3: see b/c.")]
    [InlineData("Access to '/srv/x/a.csv' and /srv/b.csv is 3 W/m²/s", "Access to 'a.csv' and b.csv is 3 W/m²/s")]
    [InlineData(@"C:\Users\Ann Lee\a.csv: 1/2/2024 in m³/m³", "a.csv: 1/2/2024 in m³/m³")]
    public void A_message_keeps_all_but_its_folders(string message, string shown) =>
        Assert.Equal(shown, HtmlPage.WithoutFolders(message));

    [Fact]
    public void Sites_that_are_up_to_date_get_their_pages_and_keep_their_results()
    {
        Run($"{Process} --out ~/fresh --report ~/first/r.html").Fails();
        Run($"{Process} --out ~/out").Fails();
        var written = File.GetLastWriteTimeUtc(PathOf("out/a.csv"));
        Run($"{Process} --out ~/out --report ~/web/r.html").Fails("up to date");
        Assert.Equal(written, File.GetLastWriteTimeUtc(PathOf("out/a.csv")));
        Assert.Equal(Snapshot("first"), Snapshot("web"));

        var drawn = File.GetLastWriteTimeUtc(PathOf("web/r_sites/a.html"));
        Write("web/r_sites/b.html", Read("web/r_sites/b.html")[..9000]);
        Run($"{Process} --out ~/out --report ~/web/r.html").Fails();
        Assert.Equal(drawn, File.GetLastWriteTimeUtc(PathOf("web/r_sites/a.html")));
        Assert.Equal(Snapshot("first"), Snapshot("web"));
    }

    [Fact]
    public void A_page_is_drawn_again_when_its_result_has_changed()
    {
        Run($"{Process} --out ~/out --report ~/r.html").Fails();
        Site("y", Plate);
        Run($"{Process} --out ~/out").Fails();
        Run($"{Process} --out ~/out --report ~/r.html").Fails();
        Assert.Equal("y", Ranking("r.html")[^1]);
        Assert.DoesNotContain("reversed", Read("r_sites/y.html"));
    }

    [Fact]
    public void Merged_shards_give_the_report_of_one_run()
    {
        Run($"{Process} --out ~/whole --report ~/first/r.html").Fails();
        Run($"{Process} --out ~/out --report ~/web/r.html --shard 1/2").Fails();
        Run($"{Process} --out ~/out --report ~/web/r.html --shard 2/2").Succeeds();
        Assert.Contains("share 2 of 2", Read("web/r.html"));
        Run("merge ~/out --report ~/web/r.html").Fails("6 sites done");
        Assert.Equal(Snapshot("first"), Snapshot("web"));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    [InlineData("netcdf")]
    public void Shards_that_made_no_pages_are_drawn_from_their_results(string format)
    {
        Run($"{Process} --uncertainty --format {format} --out ~/out --shard 1/1").Fails();
        Run("merge ~/out --report ~/r.html").Fails("6 sites done");
        Assert.Equal(WorstFirst, Ranking("r.html"));
        Assert.All(["Fingerprint of G0", "2 standard deviations", "reversed", "from the stored result"], text =>
            Assert.Contains(text, Read("r_sites/y.html"))
        );

        Run($"{Process} --uncertainty --format {format} --out ~/out --report ~/r.html").Fails();
        Assert.Contains("Fingerprint of the plate", Read("r_sites/y.html"));
    }

    [Fact]
    public void A_view_shows_every_method_in_one_colour_each_and_the_profile()
    {
        Run($"process {Moist} {Config} --method wbz12,calorimetric --out ~/g.csv --report ~/two.html").Succeeds();
        Run($"process {Moist} {Config} --method calorimetric --out ~/g.csv --report ~/one.html").Succeeds();
        string[] Lines(string page) =>
            [
                .. Regex
                    .Matches(Read(page), "stroke=\"(#\\w+)\" stroke-width=\"1.6\"/>")
                    .Select(line => line.Groups[1].Value)
                    .Distinct(),
            ];
        Assert.All(["Fingerprint of G0 by wbz12", "Fingerprint of G0 by calorimetric", "Audit of the profile"], text =>
            Assert.Contains(text, Read("two.html"))
        );
        Assert.Equal((2, 3), (Lines("one.html").Length, Lines("two.html").Length));
        Assert.Empty(Lines("one.html").Except(Lines("two.html")));
    }

    [Fact]
    public void A_finding_is_marked_where_it_lies_in_the_record()
    {
        Run($"process ~/in/x.csv {Soil} --out ~/g.csv --report ~/r.html").Succeeds();
        var marks = Regex.Matches(Read("r.html"), @"<path d=""M([\d.]+) [\d.]+L([\d.]+) [^>]*><title>stuck G_1_1_1");

        // In the lane and on both fingerprints, whose time runs from pixel 124 to 948.
        Assert.Equal(3, marks.Count);
        foreach (Match mark in marks)
        {
            double Step(int group) =>
                (double.Parse(mark.Groups[group].Value, System.Globalization.CultureInfo.InvariantCulture) - 124)
                / 824
                * Length;
            Near.Equal([501, 600], [Step(1), Step(2)], 1);
        }
    }

    [Fact]
    public void A_fingerprint_has_dates_across_and_the_hours_upward()
    {
        // From noon of one day to the end of the next, in steps of 6 h.
        var time = new TimeAxis(new(2024, 6, 1, 12, 0, 0), TimeSpan.FromHours(6), 6);
        var png = new Fingerprint(time, [100, 0, -100, double.NaN, 500, 0]).Image(100);
        var data = png.AsSpan().IndexOf("IDAT"u8) + 4;
        using var pixels = new MemoryStream();
        using var zlib = new System.IO.Compression.ZLibStream(
            new MemoryStream(png[data..]),
            System.IO.Compression.CompressionMode.Decompress
        );
        zlib.CopyTo(pixels);

        // Each row has a filter's byte. Shades run from 0 to 62, and 63 is grey.
        Assert.Equal([0, 31, 31, 0, 62, 62, 0, 63, 63, 0, 63, 0], pixels.ToArray());
    }
}
