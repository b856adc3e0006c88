using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>A sweep of one site: its periods' tallies added up, and what follows from them.</summary>
internal sealed class StationSweep(
    SiteRecord site,
    SweepDesign design,
    SweepOptions options,
    CancellationToken cancellation
)
{
    private readonly Notes _notes = [];
    private readonly Lock _reporting = new();
    private double _done;

    private int BandDraws => Math.Min(design.Draws?.Samples ?? 0, BandHistogram.MaxDraws);

    public SweepResult Run()
    {
        var periods = Prepare();
        var live = periods.OfType<PeriodSweep>().ToArray();
        var tallies = live.Select(period => period.Score(share => Advance(share * design.Count / live.Length)))
            .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);
        var columns = Table(live[0], tallies);
        if (live.Select(period => period.Refusal).FirstOrDefault(refusal => refusal is not null) is { } why)
        {
            var refused = $"{Wording.Count(columns["n"].Count(n => n == 0), "set")} could not run. {why}";
            _notes.Warn(
                design.IsSampled || periods.Length > 1
                    ? throw new InputException($"Some sets could not run, so narrow the ranges. {why}")
                    : refused
            );
        }

        if (!columns["n"].Any(n => n > 0))
        {
            throw new InputException(
                "No step can be scored: each is missing, gap-filled, frozen, or within a day of the start. "
                    + "Use a longer record, or another --against."
            );
        }

        int? best =
            options.Against == Against.Nothing
                ? null
                : Array.IndexOf(columns["rmse"], columns["rmse"].Where(double.IsFinite).Min());
        Advise(live[0], columns, best);
        return new(
            columns,
            best,
            Indices(columns),
            design.IsSampled ? BandHistogram.Of(site.Time.Count, Draws(periods), options.Threads, cancellation) : null,
            _notes
        );
    }

    private PeriodSweep?[] Prepare()
    {
        Array.ForEach(site.Periods, period => design.Check(period.Settings));
        var reference =
            options.Against != Against.Reference
                ? null
                : Array.Find(site.Roles, role => role.Option == "against")
                    ?? throw new SettingsException(
                        "Scoring against a reference needs a station that was read with its referenceColumn."
                    );
        var method = MethodCatalog.Get(site.Periods[0].Settings.Methods[0]);
        var periods = Array.ConvertAll(site.Periods, period =>
            MethodRunner.IsDead(site, method, period)
                ? null
                : MethodRunner.InPeriod(site, period, () =>
                    new PeriodSweep(period, reference, design, options, cancellation)
                )
        );
        var used = periods.SelectMany(period => period?.Trial.Used.Keys.ToArray() ?? []).Distinct().ToArray();
        if (Array.Find(design.Axes, axis => !used.Contains(axis.Setting)) is { } idle)
        {
            throw new InputException(
                $"{method.Name} does not use {idle.Setting} with these settings, so every row would be the same. It uses: "
                    + $"{Wording.List(used)}."
            );
        }

        // A note that quotes one trial's numbers would not hold for the other sets.
        periods
            .SelectMany(period => period?.Trial.Notes ?? [])
            .Where(note => !note.Text.StartsWith("From water", StringComparison.Ordinal))
            .ToList()
            .ForEach(_notes.AddOnce);
        return periods;
    }

    private void Advance(double sets)
    {
        lock (_reporting)
        {
            options.Progress?.Invoke(Math.Min(1, _done += sets / (design.Count + 2 * BandDraws)));
        }
    }

    private OrderedDictionary<string, double[]> Table(PeriodSweep first, Tally[] tallies)
    {
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, design.Count).Select(value)];
        double Fixed(string setting) => first.Trial.Used.GetValueOrDefault(setting, double.NaN);
        var columns = new OrderedDictionary<string, double[]>
        {
            ["plate_depth_m"] = Column(_ => Fixed("plate-depth")),
            ["diffusivity_m2_s"] = Column(_ => Fixed("diffusivity")),
        };
        foreach (var (axis, rule) in design.Rules.Index())
        {
            columns[rule.SweepColumn!] = Column(set => design.ValueOf(set, axis));
        }

        // Which sensors a fit uses depends on the plate's depth.
        if (
            first.Trial.Settings.DiffusivitySource == DiffusivitySource.Auto
            && first.Refusal is null
            && !double.IsNaN(Fixed("diffusivity"))
        )
        {
            columns["diffusivity_m2_s"] = Column(set => first.Input(set).Soil.ConstantDiffusivity!.Value);
        }

        var scores = Array.ConvertAll(tallies, tally => tally.Scores(options.Against));
        foreach (var (i, name) in Tally.ScoreNames(options.Against).Index())
        {
            columns[name] = Column(set =>
                i > 1 && options.Against == Against.Nothing && site.Time.PerDay < 3 ? double.NaN : scores[set][i]
            );
        }

        return columns;
    }

    private void Advise(PeriodSweep first, OrderedDictionary<string, double[]> columns, int? best)
    {
        var varied = design
            .Axes.Zip(design.Rules, (axis, rule) =>
                (axis.Setting, Values: columns[rule.SweepColumn!], Low: axis.Values.Min(), High: axis.Values.Max())
            )
            .Where(axis => axis.Low < axis.High)
            .ToList();
        if (
            first.Method.Needs.HasFlag(Needs.OnlyPlate)
            && varied.Count(axis => axis.Setting is "plate-depth" or "diffusivity") == 2
        )
        {
            var ridge = best is { } set
                ? Invariant(
                    $" Every pair with a ratio of {Math.Pow(columns["plate_depth_m"][set] - first.Trial.Target, 2) / columns["diffusivity_m2_s"][set]:F0} s fits equally well."
                )
                : "";
            _notes.Warn(
                "Depth and diffusivity cannot be told apart: "
                    + $"a plate record fixes only depth²/diffusivity.{ridge} Fix one of them to find the other."
            );
            return;
        }

        foreach (var (setting, values, low, high) in best is null ? [] : varied)
        {
            var margin = design.IsSampled ? 0.02 * (high - low) : 0;
            if (values[best!.Value] is var value && (value <= low + margin || value >= high - margin))
            {
                _notes.Warn(
                    Invariant(
                        $"The best {setting}, {value:G4}, lies on the edge of its range, so a better one may lie beyond. Widen the range."
                    )
                );
            }
        }
    }

    private SensitivityIndex[] Indices(OrderedDictionary<string, double[]> columns) =>
        design.Draws is not { } draws
            ? []
            :
            [
                .. (
                    options.Against == Against.Nothing ? ["amplitude", "mean"] : (string[])["rmse", "slope", "bias"]
                ).SelectMany(score =>
                    draws
                        .Indices(columns[score])
                        .Zip(design.Axes, (index, axis) =>
                            new SensitivityIndex(score, axis.Setting, index.First, index.Total)
                        )
                ),
            ];

    private IEnumerable<MethodResult[]> Draws(PeriodSweep?[] periods)
    {
        var first = periods.OfType<PeriodSweep>().First();
        foreach (
            var batch in Enumerable
                .Range(0, BandDraws)
                .Chunk(first.Lanes)
                .Chunk(Math.Max(options.Threads, 8 / first.Lanes))
        )
        {
            var results = new MethodResult[batch.Length][];
            Workers.For(
                batch.Length,
                options.Threads,
                i =>
                {
                    var parts = Array.ConvertAll(periods, period => period?.Run(batch[i]));
                    results[i] =
                    [
                        .. batch[i]
                            .Select(
                                (_, lane) =>
                                    MethodRunner.Join(
                                        site,
                                        first.Method.Name,
                                        Array.ConvertAll(parts, part => part?[lane])
                                    )
                            ),
                    ];
                    Advance(batch[i].Length);
                },
                cancellation
            );
            yield return [.. results.SelectMany(lanes => lanes)];
        }
    }
}
