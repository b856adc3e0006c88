using SoilHeat.Hpc.Kernels.Planning;
using static SoilHeat.Hpc.Kernels.Ilgpu.FilterLaunch;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>Plans of one kind, written on one set of decay rates so that their threads run in step.</summary>
internal sealed class LaneTables
{
    private const int FirstModalLag = Block + 1;

    private readonly List<(double Rate, double Weight)> _nodes;

    public LaneTables(IReadOnlyCollection<FilterPlan> plans)
    {
        // Nodes that follow the most oscillating density serve the others too.
        var slowest = plans.MinBy(plan => plan.Fourier)!;
        _nodes = DecayRates.For(
            slowest.Response,
            FirstModalLag,
            plans.Max(plan => plan.Horizon),
            plans.Min(ModalFilter.WeightTolerance)
        );
        Kind = slowest.Kind;
        Modes = (_nodes.Count + 7) / 8 * 8;
        Taps = plans.Max(plan => plan.Delay) + 1;
        Powers = new double[Modes / 8 * PowersPerEight];
        for (var k = 0; k < _nodes.Count; k++)
        {
            var at = k / 8 * PowersPerEight;
            var rate = _nodes[k].Rate;
            Powers[at + k % 8] = Math.Exp(-rate * Block);
            for (var i = 0; i < Block; i++)
            {
                Powers[at + 8 + 8 * i + k % 8] = Math.Exp(-rate * (2 * Block - i));
                Powers[at + 8 + 64 + 8 * (k % 8) + i] = Math.Exp(-rate * i);
            }
        }
    }

    public FilterKind Kind { get; }

    public int Modes { get; }

    public int Taps { get; }

    public double[] Powers { get; }

    public int TableRows => AmplitudeRow + Modes + Taps;

    public int StateRows => ModeRow + Modes;

    /// <summary>One lane's column of <see cref="FilterLaunch.Tables"/>.</summary>
    public double[] Column(FilterPlan plan)
    {
        var filter = Filter(plan);
        var column = new double[TableRows];
        filter.Head.CopyTo(column, HeadRow);
        filter.ResponseWithinBlock(plan.IsRecursion, Block).CopyTo(column, WithinBlockRow + Block - 1);
        column[DelayRow] = plan.Delay;
        filter.Amplitudes.CopyTo(column, AmplitudeRow);
        filter.Taps.CopyTo(column, AmplitudeRow + Modes);
        return column;
    }

    /// <summary>The state at the start of a record. For point samples its modes take off the lead-in.</summary>
    public double[] Rest(FilterPlan plan, double first)
    {
        var state = new double[StateRows];
        if (plan.PointSamples)
        {
            VectorMath.AddScaled(state.AsSpan(ModeRow, _nodes.Count), -first, LeadInModes(plan));
        }

        return state;
    }

    /// <summary>Modes do not hold at the first lags, so there the exact lead-in replaces theirs.</summary>
    public void MendStart(FilterPlan plan, double first, Span<double> output)
    {
        if (!plan.PointSamples)
        {
            return;
        }

        var modes = LeadInModes(plan);
        for (var lag = 0; lag < Math.Min(2 * Block, output.Length); lag++)
        {
            var byModes = modes.Select((mode, k) => mode * Math.Exp(-_nodes[k].Rate * lag)).Sum();
            output[lag] += first * (byModes - ModalFilter.LeadIn(plan, lag));
        }
    }

    private ModalFilter Filter(FilterPlan plan) => new(plan, 2 * Block, FirstModalLag, _nodes);

    private double[] LeadInModes(FilterPlan plan) =>
        [.. Filter(plan).Amplitudes.Select((amplitude, k) => amplitude * ModalFilter.LeadInShare(_nodes[k].Rate))];
}
