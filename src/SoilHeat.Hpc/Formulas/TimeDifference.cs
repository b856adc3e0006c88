namespace SoilHeat.Hpc;

/// <summary>How a warming rate is taken from a series of temperatures.</summary>
public enum TimeDifference
{
    /// <summary>
    /// From the steps before and after, so that it belongs to its own interval. One-sided at both ends.
    /// </summary>
    Centred,

    /// <summary>From the step before. It is half a step late, and the first is NaN.</summary>
    Backward,

    /// <summary>From the two steps before. It is on time but noisier, and the first is NaN.</summary>
    SecondOrderBackward,
}
