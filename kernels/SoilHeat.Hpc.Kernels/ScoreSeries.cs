namespace SoilHeat.Hpc.Kernels;

/// <summary>What a sweep filters and compares with. All five series have one length and are finite.</summary>
/// <param name="Input">The series that every plan filters.</param>
/// <param name="Target">What the output is compared with.</param>
/// <param name="ProbeA">A series to correlate the miss with.</param>
/// <param name="ProbeB">A second such series.</param>
/// <param name="Room">A step is scored for the plans whose look-ahead is shorter than this; 0 leaves it out for all.</param>
internal sealed record ScoreSeries(double[] Input, double[] Target, double[] ProbeA, double[] ProbeB, double[] Room)
{
    /// <summary>The sums of a stretch of finished output, one step at a time.</summary>
    public ScoreSums Sum(ReadOnlySpan<double> output, int delay, int start = 0)
    {
        var sums = default(ScoreSums);
        for (var n = start; n < start + output.Length; n++)
        {
            if (Room[n] > delay)
            {
                sums = sums.Add(output[n - start] - Target[n], ProbeA[n], ProbeB[n]);
            }
        }

        return sums;
    }
}

/// <summary>Sums of miss = output − target over the scored steps. Every score of a sweep follows from these.</summary>
internal readonly record struct ScoreSums(double Miss, double Absolute, double Squared, double WithA, double WithB)
{
    public ScoreSums Add(double miss, double a, double b) =>
        new(Miss + miss, Absolute + Math.Abs(miss), Squared + miss * miss, WithA + miss * a, WithB + miss * b);

    public static ScoreSums operator +(ScoreSums x, ScoreSums y) =>
        new(x.Miss + y.Miss, x.Absolute + y.Absolute, x.Squared + y.Squared, x.WithA + y.WithA, x.WithB + y.WithB);
}
