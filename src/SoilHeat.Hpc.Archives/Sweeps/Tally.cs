using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>All that one set's scores follow from. The tallies of a site's periods add up.</summary>
/// <param name="Misses">From the kernel.</param>
/// <param name="Covariates">Of the two covariates alone, over the same steps.</param>
/// <param name="Magnitude">Σ|target|.</param>
internal readonly record struct Tally(ScoreSums Misses, LineFit Covariates, double Magnitude)
{
    public static Tally operator +(Tally a, Tally b) =>
        new(a.Misses + b.Misses, a.Covariates + b.Covariates, a.Magnitude + b.Magnitude);

    public static string[] ScoreNames(Against against) =>
        against == Against.Nothing
            ? ["n", "mean", "amplitude", "peak_hour"]
            : ["n", "rmse", "nme", "bias", "slope", "r2"];

    /// <summary>The part that does not depend on the output, for each look-ahead from 0 up, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Tally[] ByDelay(ScoreTarget target, int longest)
    {
        var tallies = new Tally[longest + 1];
        for (var n = 0; n < target.StepsUntilGap.Length; n++)
        {
            if (target.StepsUntilGap[n] > 0)
            {
                tallies[(int)Math.Min(target.StepsUntilGap[n] - 1, longest)] += new Tally(
                    default,
                    LineFit.Of(target.FirstCovariate[n], target.SecondCovariate[n]),
                    Math.Abs(target.Target[n])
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
        var count = Covariates.Count;
        var meanMiss = Misses.Miss / count;
        if (against == Against.Nothing)
        {
            // The miss is the flux itself, and the covariates are the day's cosine and sine.
            var (_, cosine, sine) = Covariates.Plane(Misses.Miss, Misses.WithFirst, Misses.WithSecond);
            var peakHour = (Math.Atan2(sine, cosine) / Math.Tau * 24 + 24) % 24;
            return [count, meanMiss, double.Hypot(cosine, sine), peakHour];
        }

        var line = against == Against.Reference ? FluxOnReference() : TurbulentOnAvailable();
        var rmse = Math.Sqrt(Misses.Squared / count);
        return [count, rmse, 100 * Misses.Absolute / Magnitude, meanMiss, line.Slope, line.RSquared];
    }

    // The first covariate, A, is the reference, and G0 = A + miss.
    private LineFit FluxOnReference() =>
        Covariates with
        {
            Y = Covariates.X + Misses.Miss,
            XY = Covariates.XX + Misses.WithFirst,
            YY = Covariates.XX + 2 * Misses.WithFirst + Misses.Squared,
        };

    // The first covariate, A, is H + LE, and Rn − G0 = A − miss.
    private LineFit TurbulentOnAvailable() =>
        Covariates with
        {
            X = Covariates.X - Misses.Miss,
            Y = Covariates.X,
            XX = Covariates.XX - 2 * Misses.WithFirst + Misses.Squared,
            XY = Covariates.XX - Misses.WithFirst,
            YY = Covariates.XX,
        };
}
