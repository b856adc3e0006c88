using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Checks.Pairs;

/// <summary>A step of one sensor that all the witnesses of a panel saw.</summary>
/// <param name="Panel">Those that saw it.</param>
/// <param name="Border">Among the windows.</param>
/// <param name="Size">In the aspect's unit.</param>
/// <param name="Score">The size in standard errors, without its sign.</param>
/// <param name="Kinds">How many kinds of witness had data, the sun aside.</param>
internal sealed record Step(Panel Panel, int Border, double Size, double Score, int Kinds)
{
    /// <summary>Where it lies in the readings, once it has been looked for.</summary>
    public Edge Edge { get; init; } = Edge.Start;

    /// <summary>It is larger than what the weather makes beside so many witnesses.</summary>
    public bool Counts => Math.Abs(Size) >= Panel.Aspect.LeastStep(Kinds);

    /// <summary>Of one direction, and within a factor of 2.</summary>
    public bool IsLike(double size) => Size / size is >= 0.5 and <= 2;
}

/// <summary>
/// A sensor's pairs with some witnesses. A step belongs to the sensor only as far as every pair has it, so a change
/// that it shares with any witness is no step.
/// </summary>
/// <param name="Aspect">What the pairs compare.</param>
/// <param name="BySun">The sensor's own course, which shows whether it was a lone witness that changed.</param>
/// <param name="ByKind">The pairs with each kind of witness. Those of one kind err together, and count as one.</param>
internal sealed record Panel(Aspect Aspect, PairTrack BySun, params PairTrack[][] ByKind)
{
    // Standard errors by which a step may exceed what the sun saw, where a witness allows one. The weather has long
    // tails.
    private const double SlackOfSun = 2;

    public IEnumerable<PairTrack> Witnesses => ByKind.SelectMany(kind => kind);

    /// <summary>The borders at which some pair steps by more than a size, and enough to make a score. Few do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MarkSteps(double least, double leastScore, bool[] borders)
    {
        foreach (var track in ByKind.Any(kind => kind.Length > 0) ? Witnesses : [BySun])
        {
            var steps = track.Steps;
            for (var border = 0; border < steps.Length; border++)
            {
                var size = Math.Abs(steps[border].Size);
                borders[border] |= (size > least) & (size > leastScore * steps[border].Error);
            }
        }
    }

    /// <summary>What all pairs allow of a step at a border; null if that is less than a score.</summary>
    /// <param name="border">Gives the errors, and the sizes too unless they are measured otherwise.</param>
    /// <param name="leastScore">Standard errors.</param>
    /// <param name="sizeOf">The step as one pair saw it; NaN if the pair does not know.</param>
    public Step? Agreed(int border, double leastScore, Func<PairTrack, double>? sizeOf = null)
    {
        var sum = 0.0;
        var weights = 0.0;
        var highest = double.PositiveInfinity;
        var lowest = double.NegativeInfinity;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool Hear(PairTrack track, int ofKind, double slack)
        {
            var (step, error) = track.Steps[border];
            var size = sizeOf is null ? step : sizeOf(track);
            if (double.IsNaN(size + error))
            {
                return false;
            }

            var weight = 1 / (error * error * ofKind);
            sum += weight * size;
            weights += weight;
            highest = double.MinNative(highest, size + slack * error);
            lowest = double.MaxNative(lowest, size - slack * error);
            return true;
        }

        var kinds = 0;
        Hear(BySun, ofKind: 1, SlackOfSun);
        foreach (var kind in ByKind)
        {
            var isHeard = false;
            foreach (var track in kind)
            {
                isHeard |= Hear(track, kind.Length, slack: 1);
            }

            kinds += isHeard ? 1 : 0;
        }

        var mean = sum / weights;
        var agreed = mean > 0 ? Math.Min(mean, Math.Max(0, highest)) : Math.Max(mean, Math.Min(0, lowest));
        var isSure = agreed * agreed * weights > leastScore * leastScore;
        return isSure ? new(this, border, agreed, Math.Abs(agreed) * Math.Sqrt(weights), kinds) : null;
    }
}
