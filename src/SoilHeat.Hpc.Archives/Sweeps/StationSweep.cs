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
        var tallies = new Tally[design.Count];
        foreach (var period in live)
        {
            foreach (var (set, tally) in period.Score(share => Advance(share * design.Count / live.Length)).Index())
            {
                tallies[set] += tally;
            }
        }

        var columns = Table(live[0], tallies);
        if (live.Select(period => period.Refusal).FirstOrDefault(refusal => refusal is not null) is { } why)
        {
            if (design.IsSampled || periods.Length > 1)
            {
                throw new InputException($"Some sets could not run, so narrow the ranges. {why}");
            }

            _notes.Warn($"{Wording.Count(columns["n"].Count(n => n == 0), "set")} could not run. {why}");
        }

        if (!columns["n"].Any(n => n > 0))
        {
            throw new InputException(
                "No step can be scored: each is missing, gap-filled, frozen, or within a day of the start. "
                    + "Use a longer record, or another --against."
            );
        }

        int? best = null;
        if (options.Against != Against.Nothing)
        {
            best = Array.IndexOf(columns["rmse"], columns["rmse"].Where(double.IsFinite).Min());
        }

        _notes.AddRange(SweepAdvice.Of(design, live[0].Method, live[0].Trial.Target, columns, best));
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
        foreach (var period in site.Periods)
        {
            design.Check(period.Settings);
        }

        var reference = Array.Find(site.Roles, role => role.Option == "against");
        if (options.Against == Against.Reference && reference is null)
        {
            throw new SettingsException(
                "Scoring against a reference needs a station that was read with its referenceColumn."
            );
        }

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
                $"{method.Name} does not use {idle.Setting} with these settings, so every row would be the same. "
                    + $"It uses: {Wording.List(used)}."
            );
        }

        // A note that quotes one trial's numbers would not hold for the other sets.
        var trials = periods.OfType<PeriodSweep>().Select(period => period.Trial);
        _notes.AddRange(trials.SelectMany(trial => trial.Notes.Except(trial.MoistureNotes)).Distinct());
        return periods;
    }

    private void Advance(double sets)
    {
        lock (_reporting)
        {
            _done += sets / (design.Count + 2 * BandDraws);
            options.Progress?.Invoke(Math.Min(1, _done));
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
            columns["diffusivity_m2_s"] = Column(set => first.Input(set).Soil.ConstantDiffusivity()!.Scale);
        }

        var scores = Array.ConvertAll(tallies, tally => tally.Scores(options.Against));
        foreach (var (i, name) in Tally.ScoreNames(options.Against).Index())
        {
            // The amplitude and the hour of peak need a daily wave.
            var isUnseen = i > 1 && options.Against == Against.Nothing && site.Time.PerDay < 3;
            columns[name] = Column(set => isUnseen ? double.NaN : scores[set][i]);
        }

        return columns;
    }

    private List<SensitivityIndex> Indices(OrderedDictionary<string, double[]> columns)
    {
        if (design.Draws is not { } draws)
        {
            return [];
        }

        var indices = new List<SensitivityIndex>();
        string[] scores = options.Against == Against.Nothing ? ["amplitude", "mean"] : ["rmse", "slope", "bias"];
        foreach (var score in scores)
        {
            foreach (var (index, axis) in draws.Indices(columns[score], cancellation).Zip(design.Axes))
            {
                indices.Add(new(score, axis.Setting, index.First, index.Total));
            }
        }

        return indices;
    }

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
