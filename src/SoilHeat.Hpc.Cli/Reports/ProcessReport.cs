using OxyPlot;
using OxyPlot.Axes;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Runs;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Cli.Reports;

internal static class ProcessReport
{
    private const int MaxDots = 900;

    public static void Save(string path, SiteSummary[] summaries, IReadOnlyDictionary<string, string> plots)
    {
        var sections = Array.ConvertAll(summaries, site => Section(site) + plots.GetValueOrDefault(site.Site));
        HtmlPage.Save(path, "Surface soil heat flux", sections);
    }

    public static string Plots(Station station, StationResult result)
    {
        var time = station.Time;
        var first = result.Methods[0];
        var plate = Array.Exists(station.Periods, period => period.Plate is not null)
            ? station.Record.Joined(period => period.Plate?.Flux.Values)
            : null;
        var plots = Record(time, plate, first) + Flags(time, first) + Week(time, plate, first);
        if (time.PerDay >= 4)
        {
            plots += Cycle(time, plate, result.Methods);
        }

        if (Closure.Of(station.Record) is { } closure)
        {
            plots += Scatter(closure, plate, first);
        }

        return plots;
    }

    private static string Section(SiteSummary site)
    {
        var heading = HtmlPage.Tag("h2", site.Site);
        if (site.Failure is { } failure)
        {
            return heading + HtmlPage.List([new(true, failure)]);
        }

        return heading
            + HtmlPage.Tag("p", SummaryText.Headline(site))
            + HtmlPage.Table(SummaryText.Figures(site))
            + HtmlPage.List(site.Notes);
    }

    private static string Record(TimeAxis time, double[]? plate, MethodResult method)
    {
        var chart = new Chart(Chart.Dates(time.End - time.Start), Chart.Linear(Chart.FluxTitle));
        var bins = TimeBins.Of(time);
        var isBinned = bins.Length < time.Count && time.Count > 40 * time.PerDay;
        foreach (var (title, colour, values) in Both(plate, method))
        {
            if (isBinned)
            {
                chart.Band(title, colour, TimeBins.Envelope(time, values, values), 170);
            }
            else
            {
                var means = bins.Select(bin => (Chart.At(time, bin.Start.Value + 0.5), values[bin].Average()));
                chart.Line(title, colour, means);
            }
        }

        var span = Wording.Count((long)Math.Round(bins[0].End.Value * time.Step.TotalDays), "day");
        return chart.ToFigure(
            "The whole record",
            isBinned ? $"Lowest to highest value in each span of {span}." : "",
            Chart.Wide,
            300
        );
    }

    private static string Flags(TimeAxis time, MethodResult method)
    {
        var chart = new Chart(
            Chart.Dates(time.End - time.Start),
            new LinearAxis
            {
                Title = "Share of steps (%)",
                Minimum = 0,
                Maximum = 100,
                MajorStep = 50,
            }
        );
        var levels = method.Flux.Select((value, n) => double.IsNaN(value) ? 4 : (int)method.Quality[n]).ToArray();
        (string Title, OxyColor Colour)[] kinds =
        [
            ("measured (QC 0)", OxyColor.Parse("#DDE6DD")),
            ("interpolated (1)", Chart.Colour(4)),
            ("warm-up or edge (2)", Chart.Colour(3)),
            ("frozen (3)", Chart.Colour(5)),
            ("missing", OxyColors.Black),
        ];
        foreach (var (level, (title, colour)) in kinds.Index())
        {
            double PercentAtLeast(Range bin) => 100.0 * levels[bin].Count(other => other >= level) / levels[bin].Length;
            chart.Band(title, colour, TimeBins.Steps(time, bin => (0, PercentAtLeast(bin))), 255);
        }

        return chart.ToFigure("Gaps and flags", $"Of {method.Method}.", Chart.Wide, 190);
    }

    private static string Week(TimeAxis time, double[]? plate, MethodResult method)
    {
        var steps = TimeBins.ClearestWeek(time, method.Flux, method.Quality);
        var chart = new Chart(Chart.Dates((steps[^1] - steps[0]) * time.Step), Chart.Linear(Chart.FluxTitle));
        foreach (var (title, colour, values) in Both(plate, method))
        {
            chart.Line(title, colour, steps.Select(n => (Chart.At(time, n + 0.5), values[n])));
        }

        return chart.ToFigure("In detail", "A stretch with good data and a strong signal.", Chart.Wide, 280);
    }

    private static string Cycle(TimeAxis time, double[]? plate, IReadOnlyList<MethodResult> methods)
    {
        var chart = new Chart(TimeBins.Hours(), Chart.Linear(Chart.FluxTitle));
        bool Counts(int n) => methods[0].Quality[n] != Quality.Frozen;

        // An oscillation would flatten every other line.
        var hidden = methods
            .Where(method => methods.Count > 1 && MethodCatalog.Get(method.Method).Oscillates)
            .ToArray();
        var shown = methods.Where(method => !hidden.Contains(method));
        foreach (var (i, method) in shown.Index())
        {
            chart.Line(method.Method, Chart.Colour(i), TimeBins.DailyCycle(time, method.Flux, Counts), i / 6);
        }

        if (plate is not null)
        {
            chart.Line("plate", OxyColors.Black, TimeBins.DailyCycle(time, plate, Counts));
        }

        return chart.ToFigure(
            "Mean daily cycle",
            $"Without frozen steps{string.Concat(hidden.Select(method => $" and {method.Method}"))}.",
            methods.Count > 4 ? Chart.Wide : Chart.Half,
            420
        );
    }

    private static string Scatter(Closure closure, double[]? plate, MethodResult method)
    {
        var turbulent = closure.Turbulent();
        var chart = new Chart(Chart.Linear("Net radiation − soil heat flux (W/m²)"), Chart.Linear("H + LE (W/m²)"));
        var known = Enumerable
            .Range(0, method.Flux.Length)
            .Where(n => double.IsFinite(closure.NetRadiation[n] + turbulent[n] + method.Flux[n]))
            .ToArray();

        // The golden ratio picks steps that do not fall in with the time of day.
        var shown = known.Where((_, i) => i * 0.6180339887 % 1 < (double)MaxDots / known.Length).ToArray();
        foreach (var (title, colour, values) in Both(plate, method).Reverse())
        {
            var available = closure.Available(values);
            chart.Dots(
                $"{title}, slope {Terminal.Number(closure.With(values).Slope, "F2")}",
                colour,
                shown.Select(n => (available[n], turbulent[n])),
                opacity: 150
            );
        }

        var ends = shown.Select(n => turbulent[n]).DefaultIfEmpty().ToArray();
        chart.Line("1:1", OxyColors.Black, [(ends.Min(), ends.Min()), (ends.Max(), ends.Max())], dash: 1);
        return chart.ToFigure(
            "Energy balance closure",
            $"{shown.Length:N0} of {known.Length:N0} steps.",
            Chart.Half,
            420
        );
    }

    private static IEnumerable<(string Title, OxyColor Colour, double[] Values)> Both(
        double[]? plate,
        MethodResult method
    ) =>
        [
            ($"G0 by {method.Method}", Chart.Colour(0), method.Flux),
            .. plate is null ? [] : new[] { ("plate", Chart.Colour(1), plate) },
        ];
}
