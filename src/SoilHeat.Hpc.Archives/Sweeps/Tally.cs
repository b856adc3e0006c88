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

    /// <summary>In the order of <see cref="ScoreNames"/>.</summary>
    public double[] Scores(Against against)
    {
        var count = Probes.Count;
        var meanMiss = Misses.Miss / count;
        if (against == Against.Nothing)
        {
            // The miss is the flux itself, and the probes are the day's cosine and sine.
            var (_, cosine, sine) = Probes.Plane(Misses.Miss, Misses.WithA, Misses.WithB);
            var peakHour = (Math.Atan2(sine, cosine) / Math.Tau * 24 + 24) % 24;
            return [count, meanMiss, double.Hypot(cosine, sine), peakHour];
        }

        var line = against == Against.Reference ? FluxOnReference() : TurbulentOnAvailable();
        var rmse = Math.Sqrt(Misses.Squared / count);
        return [count, rmse, 100 * Misses.Absolute / Magnitude, meanMiss, line.Slope, line.RSquared];
    }

    // Probe A is the reference, and G0 = A + miss.
    private LineFit FluxOnReference() =>
        Probes with
        {
            Y = Probes.X + Misses.Miss,
            XY = Probes.XX + Misses.WithA,
            YY = Probes.XX + 2 * Misses.WithA + Misses.Squared,
        };

    // Probe A is H + LE, and Rn − G0 = A − miss.
    private LineFit TurbulentOnAvailable() =>
        Probes with
        {
            X = Probes.X - Misses.Miss,
            Y = Probes.X,
            XX = Probes.XX - 2 * Misses.WithA + Misses.Squared,
            XY = Probes.XX - Misses.WithA,
            YY = Probes.XX,
        };
}
