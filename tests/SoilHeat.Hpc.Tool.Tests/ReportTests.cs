using System.Text.RegularExpressions;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

public sealed class ReportTests : Workspace
{
    [Theory]
    [InlineData("process " + Soil, "The whole record|Gaps and flags|Mean daily cycle|Energy balance closure")]
    [InlineData("sweep --plate-depth 0.08 --diffusivity 1e-7:1e-6:20 --against closure", "RMSE")]
    [InlineData("sweep --plate-depth 0.04:0.1:9 --diffusivity 1e-7:1e-6:9 --against closure", "RMSE|<title>best set")]
    [InlineData("sweep --plate-depth 0.06:0.1 --diffusivity 2e-7:1e-6 --samples 8", "Sobol|95%")]
    public void Ten_years_make_a_small_page_that_needs_nothing_else_and_escapes_names(string call, string shows)
    {
        const string Hostile = "<script>&x";
        Write(
            "a.csv",
            AmeriFlux(
                ..175_320,
                (Hostile, n => n / 700 % 9 == 4 ? double.NaN : Plate(n)),
                ("NETRAD", n => 9 * Plate(n + 3)),
                ("H", Plate),
                ("LE", n => n % 90)
            )
        );
        Run($"{call} ~/a.csv --plate {Hostile} --site {Hostile} --out ~/r.csv --report ~/r.html").Succeeds();
        var page = Read("r.html");
        Assert.InRange(page.Length, 5000, 3_000_000 / Cli.Reports.HtmlPage.MaxSites);
        Assert.All([.. shows.Split('|'), "&lt;script&gt;&amp;x", "<svg", "(W/m²)"], text =>
            Assert.Contains(text, page)
        );
        Assert.DoesNotMatch(new Regex("<script|NaN[ ,\"]|(src|href)=\"(?!data:|#)"), page);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void A_tiny_flat_record_still_gets_a_page(int steps)
    {
        Write("a.csv", AmeriFlux(..steps, ("G", _ => 0), ("NETRAD", _ => 0), ("H", _ => 0), ("LE", _ => 0)));
        Run($"process ~/a.csv {Soil} --out ~/r.csv --report ~/r.html").Succeeds();
        Assert.Contains("<svg", Read("r.html"));
    }
}
