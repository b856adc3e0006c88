namespace SoilHeat.Hpc.Kernels;

/// <summary>A <see cref="ScoreTarget"/> with its input, for callers that have yet to move.</summary>
internal sealed record ScoreSeries(double[] Input, double[] Target, double[] ProbeA, double[] ProbeB, double[] Room)
{
    public ScoreTarget AsTarget() => new(Target, ProbeA, ProbeB, Room);

    public ScoreSums Sum(ReadOnlySpan<double> output, int delay) => AsTarget().SumStepByStep(output, delay);
}
