using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>All that one set's scores follow from. The tallies of a site's periods add up.</summary>
/// <param name="Misses">From the kernel.</param>
/// <param name="Probes">Of the two probes alone, over the same steps.</param>
/// <param name="Magnitude">Σ|target|.</param>
internal readonly record struct Tally(ScoreSums Misses, LineFit Probes, double Magnitude)
{
    public static Tally operator +(Tally a, Tally b) =>
        new(a.Misses + b.Misses, a.Probes + b.Probes, a.Magnitude + b.Magnitude);

    public static string[] ScoreNames(Against against) =>
        against == Against.Nothing
            ? ["n", "mean", "amplitude", "peak_hour"]
            : ["n", "rmse", "nme", "bias", "slope", "r2"];

    /// <summary>The part that does not depend on the output, for each look-ahead from 0 up, in one pass.</summary>
    public static Tally[] ByDelay(ScoreSeries series, int longest)
    {
        var tallies = new Tally[longest + 1];
        for (var n = 0; n < series.Room.Length; n++)
        {
            if (series.Room[n] > 0)
            {
                tallies[(int)Math.Min(series.Room[n] - 1, longest)] += new Tally(
                    default,
                    LineFit.Of(series.ProbeA[n], series.ProbeB[n]),
                    Math.Abs(series.Target[n])
                );
            }
        }

        for (var delay = longest - 1; delay >= 0; delay--)
        {
            tallies[delay] += tallies[delay + 1];
        }

        return tallies;
    }

    public double[] Scores(Against against)
    {
        var (n, p, m) = (Probes.Count, Probes, Misses);
        if (against == Against.Nothing)
        {
            var (_, cosine, sine) = p.Plane(m.Miss, m.WithA, m.WithB);
            return [n, m.Miss / n, double.Hypot(cosine, sine), (Math.Atan2(sine, cosine) / Math.Tau * 24 + 24) % 24];
        }

        // Against a column, probe A is that column and G0 = A + miss. For closure, it is H + LE and Rn − G0 = A − miss.
        var line =
            against == Against.Reference
                ? new LineFit(n, p.X, p.X + m.Miss, p.XX, p.XX + m.WithA, p.XX + 2 * m.WithA + m.Squared)
                : new LineFit(n, p.X - m.Miss, p.X, p.XX - 2 * m.WithA + m.Squared, p.XX - m.WithA, p.XX);
        return [n, Math.Sqrt(m.Squared / n), 100 * m.Absolute / Magnitude, m.Miss / n, line.Slope, line.RSquared];
    }
}
