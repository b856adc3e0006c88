using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Sweeps;

namespace SoilHeat.Hpc.Archives;

/// <summary>The values that one setting takes in a grid.</summary>
/// <param name="Setting">
/// Its option's name: plate-depth, diffusivity, porosity, quartz, organic, water-offset, conductivity, heat-capacity or
/// look-ahead.
/// </param>
/// <param name="Values">At least one, in the option's unit.</param>
public sealed record SweepAxis(string Setting, IReadOnlyList<double> Values);

/// <summary>The span of one setting.</summary>
/// <param name="Setting">As in <see cref="SweepAxis"/>.</param>
/// <param name="From">One end, in the option's unit.</param>
/// <param name="To">The other.</param>
/// <param name="Logarithmic">Values are spread evenly in their logarithm; both ends must then be above 0.</param>
public sealed record SweepRange(string Setting, double From, double To, bool Logarithmic = false)
{
    /// <summary>Evenly spread values, both ends included.</summary>
    /// <param name="count">From 2 to <see cref="SweepDesign.MaxSets"/>.</param>
    public SweepAxis InSteps(int count) =>
        count is >= 2 and <= SweepDesign.MaxSets
            ? new(Setting, [.. Enumerable.Range(0, count).Select(i => At(i / (count - 1.0)))])
            : throw new SettingsException(
                Invariant(
                    $"{Setting} has {count:N0} steps; it must have from 2 to the limit of {SweepDesign.MaxSets:N0} sets."
                )
            );

    // Rounded to what the table prints, so that a row can be repeated exactly.
    internal double At(double share) =>
        Logarithmic && !(From > 0 && To > 0)
            ? throw new SettingsException($"A logarithmic range of {Setting} must lie above 0.")
            : Math.Clamp(
                double.Parse(
                    Invariant(
                        $"{(Logarithmic ? From * Math.Pow(To / From, share) : From * (1 - share) + To * share):G9}"
                    ),
                    System.Globalization.CultureInfo.InvariantCulture
                ),
                Math.Min(From, To),
                Math.Max(From, To)
            );
}

/// <summary>The parameter sets of a sweep. Immutable.</summary>
public sealed class SweepDesign
{
    /// <summary>The most sets in one sweep.</summary>
    public const int MaxSets = 1_000_000;

    private readonly string _description;

    private SweepDesign(SweepAxis[] axes, double count, string description)
    {
        if (axes.Length == 0 || axes.DistinctBy(axis => axis.Setting).Count() < axes.Length || count < 1)
        {
            throw new SettingsException(
                "A sweep needs at least one setting with values, each setting once, such as --diffusivity 2e-7:1e-6:41."
            );
        }

        (Axes, Rules, _description) = (axes, Array.ConvertAll(axes, RuleOf), description);
        Count =
            count <= MaxSets
                ? (int)count
                : throw new SettingsException(
                    Invariant(
                        $"This sweep has {count:N0} sets, and the limit is {MaxSets:N0}. Use fewer steps or --samples."
                    )
                );
    }

    /// <summary>The number of sets.</summary>
    public int Count { get; }

    /// <summary>For draws, each axis holds the two ends of its range.</summary>
    internal SweepAxis[] Axes { get; }

    internal NumberRule[] Rules { get; }

    internal SweepRange[] Ranges { get; private init; } = [];

    internal SobolDesign? Draws { get; private init; }

    internal bool IsSampled => Draws is not null;

    /// <summary>Every combination of the axes' values, the last axis varying fastest.</summary>
    /// <param name="axes">At least one.</param>
    /// <exception cref="SettingsException">A value is out of range, or there are too many sets.</exception>
    public static SweepDesign Grid(params SweepAxis[] axes) =>
        new(
            [.. axes.Select(axis => axis with { Values = [.. axis.Values] })],
            axes.Aggregate(1.0, (count, axis) => count * axis.Values.Count),
            string.Join(' ', axes.Select(axis => $"{axis.Setting}={Describe(axis.Values)}"))
        );

    /// <summary>Draws from uniform ranges, laid out for Sobol indices: samples·(ranges + 2) sets in all.</summary>
    /// <param name="ranges">At least one.</param>
    /// <param name="samples">At least 8; about 1000 gives indices to a few hundredths.</param>
    /// <param name="seed">The same seed gives the same draws on any machine.</param>
    /// <param name="quasiRandom">A scrambled Halton sequence, which fills the ranges more evenly than random numbers.</param>
    /// <exception cref="SettingsException">A value is out of range, or there are too many sets.</exception>
    public static SweepDesign Sample(
        IReadOnlyList<SweepRange> ranges,
        int samples,
        long seed,
        bool quasiRandom = true
    ) =>
        new(
            [.. ranges.Select(range => new SweepAxis(range.Setting, [range.At(0), range.At(1)]))],
            samples >= 8
                ? samples * (ranges.Count + 2.0)
                : throw new SettingsException($"--samples is {samples}; it must be at least 8."),
            string.Join(
                ' ',
                ranges.Select(range =>
                    Invariant($"{range.Setting}={range.From}:{range.To}{(range.Logarithmic ? ":log" : "")}")
                )
            ) + Invariant($" samples={samples} seed={seed} {(quasiRandom ? "halton" : "random")}")
        )
        {
            Ranges = [.. ranges],
            Draws = new(ranges.Count, samples, seed, quasiRandom),
        };

    /// <summary>The axes or ranges, as a run record gives them.</summary>
    public override string ToString() => _description;

    internal double ValueOf(int set, int axis)
    {
        for (var later = Axes.Length - 1; Draws is null && later > axis; later--)
        {
            set /= Axes[later].Values.Count;
        }

        return Draws is null
            ? Axes[axis].Values[set % Axes[axis].Values.Count]
            : Ranges[axis].At(Draws.Share(set, axis));
    }

    internal SiteSettings Apply(SiteSettings settings, int set) =>
        Rules.Index().Aggregate(settings, (so, rule) => rule.Item.Set(so, ValueOf(set, rule.Index)));

    /// <summary>Settings conflict only by being too large together, so the top corner decides.</summary>
    internal void Check(SiteSettings settings)
    {
        KnownSettings.Catalog.Check(
            Rules.Zip(Axes).Aggregate(settings, (so, pair) => pair.First.Set(so, pair.Second.Values.Max()))
        );
        if (settings.Methods is not [not "all"])
        {
            throw new SettingsException(
                "A sweep takes one method. Pass one name to --method, and sweep again for another."
            );
        }
    }

    private static string Describe(IReadOnlyList<double> values) =>
        values.Count <= 100
            ? string.Join(',', values.Select(value => Invariant($"{value}")))
            : Invariant($"{values[0]},{values[1]},...,{values[^1]} ({values.Count} values, sum {values.Sum()})");

    private static NumberRule RuleOf(SweepAxis axis) =>
        KnownSettings.Catalog.Find(axis.Setting)?.Number is not { SweepColumn: not null } rule
            ? throw new SettingsException(
                $"{axis.Setting} cannot be swept. These can: "
                    + string.Join(
                        ", ",
                        KnownSettings
                            .Catalog.All.Where(setting => setting.Number?.SweepColumn is not null)
                            .Select(setting => setting.Name)
                    )
                    + "."
            )
        : axis.Values.All(rule.Allows) ? rule
        : throw new SettingsException($"Each value of {axis.Setting} {rule.Demand}");
}
