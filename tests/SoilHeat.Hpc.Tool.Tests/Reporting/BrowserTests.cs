using System.Collections.Concurrent;
using PuppeteerSharp;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Reporting;

public sealed class BrowserTests : Network
{
    private const string SiteName = "<img src=x onerror=alert(1)>&amp;\"#?";
    private const string ColumnName = "</svg><script>alert(2)</script>";
    private const string Names = "[...document.querySelectorAll('#sites tbody a')].map(link => link.textContent)";

    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome"];

    private static readonly string[] Offline =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    [Fact]
    public async Task The_report_opens_sorts_and_links_without_an_error_and_markup_stays_text()
    {
        var program = Browser();
        Site("c", Plate, (ColumnName, n => 0.9 * Plate(n)));
        Write("c.toml", $"[sites.'{SiteName}']\nfiles = ['c.csv']\nplate = ['G_1_1_1', '{ColumnName}']");
        Run($"{Process} --config ~/c.toml --uncertainty --out ~/out --report", PathOf("my #1.html"))
            .Fails("6 sites done");

        string[] flags = Environment.IsPrivilegedProcess ? [.. Offline, "--no-sandbox"] : Offline;
        await using var browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = program,
                Args = flags,
                Timeout = 120_000,
            }
        );
        await using var page = await browser.NewPageAsync();
        var complaints = new ConcurrentQueue<string>();
        page.Console += (_, said) => complaints.Enqueue(said.Message.Text);
        page.PageError += (_, error) => complaints.Enqueue(error.Message);
        page.RequestFailed += (_, failed) => complaints.Enqueue(failed.Request.Url);
        page.Dialog += (_, shown) => complaints.Enqueue(shown.Dialog.Message);
        await page.GoToAsync(new Uri(Folder).AbsoluteUri + "/my%20%231.html");
        Assert.Equal(["z", "y", "x", "d", SiteName, "a", "b"], await page.EvaluateExpressionAsync<string[]>(Names));

        // By coverage, up and then down. The site that has none stays last.
        await page.ClickAsync("#sites th:nth-child(4) button");
        Assert.Equal(["d", "x", "y", SiteName, "a", "b", "z"], await page.EvaluateExpressionAsync<string[]>(Names));
        await page.ClickAsync("#sites th:nth-child(4) button");
        Assert.Equal(["y", SiteName, "a", "b", "x", "d", "z"], await page.EvaluateExpressionAsync<string[]>(Names));

        await Task.WhenAll(page.WaitForNavigationAsync(), page.ClickAsync("#sites tbody tr:nth-child(2) a"));
        Assert.Equal(SiteName, await page.EvaluateExpressionAsync<string>("document.querySelector('h2').textContent"));
        Assert.Contains(
            ColumnName,
            await page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('svg text')].map(text => text.textContent)"
            )
        );
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('img, script').length"));

        // Decoding fails on a damaged image: the flags, and two fingerprints with their scales.
        const string Decoded = "Promise.all([...document.querySelectorAll('image')].map(image => image.decode()))";
        Assert.Equal(5, await page.EvaluateExpressionAsync<int>($"{Decoded}.then(all => all.length)"));

        await Task.WhenAll(page.WaitForNavigationAsync(), page.ClickAsync("nav a"));
        Assert.Equal("Surface soil heat flux", await page.GetTitleAsync());
        Assert.Empty(complaints);

        // The listener does hear what the browser itself objects to.
        await page.EvaluateExpressionAsync("document.querySelector('svg').setAttribute('viewBox', 'wrong')");
        Assert.True(SpinWait.SpinUntil(() => !complaints.IsEmpty, TimeSpan.FromSeconds(30)));
    }

    private static string Browser()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var onPath = folders.SelectMany(folder => Programs.Select(name => Path.Join(folder, name)));
        var program = Environment.GetEnvironmentVariable("SOILHEAT_BROWSER") ?? onPath.FirstOrDefault(File.Exists);
        const string Reason = "Chromium is not on the PATH, and SOILHEAT_BROWSER names no other.";
        Assert.False(program is null && Environment.GetEnvironmentVariable("SOILHEAT_REQUIRE_BROWSER") == "1", Reason);
        Assert.SkipWhen(program is null, Reason);
        return program;
    }
}
