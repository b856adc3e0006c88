using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>The steps that count for all sets that read the same series, whatever their look-ahead.</summary>
internal sealed class ScoredSteps
{
    private Tally[] _byDelay = [];

    /// <param name="known">The target, with a mask of 1 where it is known.</param>
    /// <param name="flags">Those of any of the sets.</param>
    public ScoredSteps(ScoreTarget known, QualityFlags flags)
    {
        var stepsUntilGap = flags.StepsUntilGap();
        for (var n = 0; n < stepsUntilGap.Length; n++)
        {
            stepsUntilGap[n] *= known.StepsUntilGap[n];
        }

        Target = known with { StepsUntilGap = stepsUntilGap };
        Flags = flags;
    }

    public QualityFlags Flags { get; }

    public ScoreTarget Target { get; }

    /// <summary>The whole tally of a set that looks so many steps ahead.</summary>
    public Tally TallyOf(ScoreSums misses, int delay)
    {
        if (delay >= _byDelay.Length)
        {
            _byDelay = Tally.ByDelay(Target, 2 * delay + 16);
        }

        return _byDelay[delay] with
        {
            Misses = misses,
        };
    }
}
