using System.Numerics;
using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>
/// Runs a sweep's sets on one period of a site: inside the kernel where it can, and otherwise as whole methods across
/// threads.
/// </summary>
internal sealed class PeriodSweep
{
    private readonly SiteData _data;
    private readonly SweepDesign _design;
    private readonly SweepOptions _options;
    private readonly EngineOptions _oneThread;
    private readonly CancellationToken _cancellation;
    private readonly ScoreSeries _series;

    public PeriodSweep(
        SiteData data,
        Role? reference,
        SweepDesign design,
        SweepOptions options,
        CancellationToken cancellation
    )
    {
        _data = data;
        _design = design;
        _options = options;
        _cancellation = cancellation;
        _oneThread = options.Engine with { Backend = options.Engine.Backend.OnAtMost(1) };
        Method = MethodCatalog.Get(data.Settings.Methods[0]);
        _series = SweepTargets.Of(data, options.Against, reference);

        // A few trial runs show what the method reads. Some may be refused, as the trapezoid scheme's are.
        var trials = new[] { 0, design.Count / 2, design.Count - 1 }
            .Distinct()
            .Select(Input)
            .Where(input => Attempt(() => Method.Run(input)) is not null)
            .ToList();
        Trial = trials.MaxBy(input => input.Used.Count) ?? throw new InputException($"{Method.Name}: {Refusal}");
    }

    public Method Method { get; }

    public MethodInput Trial { get; }

    /// <summary>Why a set could not run, if any could not.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Sets that cost no more together than one alone.</summary>
    public int Lanes => Method.InLanes is null ? 1 : Vector<double>.Count;

    public MethodInput Input(int set) => new(_data, _design.Apply(_data.Settings, set), _oneThread, _cancellation);

    /// <param name="progress">Told each further share of this work that is done.</param>
    public Tally[] Score(Action<double> progress)
    {
        if (
            Method.Recursion is { } recursion
            && _data.Settings.Philip is null
            && Trial.Soil.ConstantDiffusivity() is not null
        )
        {
            return ScoreInKernel(recursion, progress);
        }

        var tallies = new Tally[_design.Count];
        var chunks = Enumerable.Range(0, _design.Count).Chunk(Lanes).ToArray();
        Workers.For(
            chunks.Length,
            _options.Threads,
            i =>
            {
                foreach (var (set, result) in chunks[i].Zip(Run(chunks[i])))
                {
                    tallies[set] = result is null ? default : TallyOf(result);
                }

                progress(1.0 / chunks.Length);
            },
            _cancellation
        );
        return tallies;
    }

    /// <summary>Null for a set that is refused.</summary>
    public MethodResult?[] Run(int[] sets)
    {
        var inputs = Array.ConvertAll(sets, Input);
        if (Method.InLanes is null)
        {
            return Array.ConvertAll(inputs, input => Attempt(() => Method.Run(input)));
        }

        var fluxes = Method.InLanes(inputs);
        return Array.ConvertAll(fluxes, flux => new MethodResult(Method.Name, flux, inputs[0].Flags.Apply(flux)));
    }

    private T? Attempt<T>(Func<T> run)
        where T : class
    {
        try
        {
            return run();
        }
        catch (InputException refusal)
        {
            // The first in the alphabet, so that the message does not depend on which thread came first.
            lock (_series)
            {
                Refusal =
                    Refusal is null || string.CompareOrdinal(refusal.Message, Refusal) < 0 ? refusal.Message : Refusal;
            }

            return null;
        }
    }

    private Tally TallyOf(MethodResult result)
    {
        var room = (double[])_series.Room.Clone();
        for (var n = 0; n < room.Length; n++)
        {
            room[n] = result.Quality[n] == Quality.Measured && !double.IsNaN(result.Flux[n]) ? room[n] : 0;
        }

        var scored = _series with { Room = room };
        return Tally.ByDelay(scored, 0)[0] with { Misses = scored.Sum(result.Flux, 0) };
    }

    private Tally[] ScoreInKernel(FilterKind recursion, Action<double> progress)
    {
        var warmed = Carry.Warmed(Trial.ReadPlate(), _data.Time);
        double[] WithLeadIn(IEnumerable<double> values) => [.. new double[warmed.Length - _data.Time.Count], .. values];
        var series = new ScoreSeries(
            warmed,
            WithLeadIn(_series.Target),
            WithLeadIn(_series.ProbeA),
            WithLeadIn(_series.ProbeB),
            WithLeadIn(Trial.Flags.StepsUntilGap().Zip(_series.Room, (room, known) => room * known))
        );
        var engine = _options.Engine with { MaxSamples = warmed.Length };
        var plans = new List<FilterPlan>();
        var planOf = new int[_design.Count];
        var known = new Dictionary<(FilterKind, long, double), int>();
        for (var set = 0; set < planOf.Length; set++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var input = Input(set);
            var plan = Attempt(() =>
                Carry.Plan(
                    input.Settings,
                    input.UsePlateDepth(),
                    input.Soil.ConstantDiffusivity()!.Scale,
                    _data.Time.Step,
                    recursion,
                    engine
                )
            )?.Filter;

            // Fourier numbers that differ only by rounding are one plan.
            var key = plan is null
                ? default
                : (plan.Kind, (BitConverter.DoubleToInt64Bits(plan.Fourier) + 128) >> 8, plan.LookAhead);
            if (plan is not null && known.TryAdd(key, plans.Count))
            {
                plans.Add(plan);
            }

            planOf[set] = plan is null ? -1 : known[key];
        }

        var sums = new ScoreSums[plans.Count];
        var backend = engine.Backend.OnAtMost(_options.Threads);
        backend.Score([.. plans], series, sums, finished => progress((double)finished / plans.Count), _cancellation);
        var byDelay = Tally.ByDelay(series, plans.Max(plan => plan.Delay));
        return Array.ConvertAll(planOf, plan =>
            plan < 0 ? default : byDelay[plans[plan].Delay] with { Misses = sums[plan] }
        );
    }
}
