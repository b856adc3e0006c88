using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>One measured quantity. Its arrays may be shared, so nothing writes to them.</summary>
/// <param name="Source">The column or columns it came from, for messages.</param>
/// <param name="Values">One value per step, NaN where missing.</param>
/// <param name="Filled">True where the data's provider gap-filled the value; null when none was.</param>
internal sealed record Measurement(string Source, double[] Values, bool[]? Filled = null)
{
    /// <summary>The values, with NaN for those that were filled.</summary>
    public double[] Measured => Filled is null ? Values : [.. Values.Select((_, step) => MeasuredAt(step))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MeasuredAt(int step) => Filled is not null && Filled[step] ? double.NaN : Values[step];

    /// <summary>
    /// The mean of the replicates that are present at each step. Filled ones count only where none was measured.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Measurement Mean(IReadOnlyList<Measurement> replicates)
    {
        if (replicates is [var only])
        {
            return only;
        }

        var all = replicates.ToArray();
        var (mean, filled) = (new double[all[0].Values.Length], new bool[all[0].Values.Length]);
        for (var n = 0; n < mean.Length; n++)
        {
            double measuredSum = 0,
                measured = 0,
                sum = 0,
                present = 0;
            foreach (var replicate in all)
            {
                (sum, present) = double.IsNaN(replicate.Values[n])
                    ? (sum, present)
                    : (sum + replicate.Values[n], present + 1);
                (measuredSum, measured) = double.IsNaN(replicate.MeasuredAt(n))
                    ? (measuredSum, measured)
                    : (measuredSum + replicate.Values[n], measured + 1);
            }

            (mean[n], filled[n]) = (
                measured > 0 ? measuredSum / measured : sum / present,
                measured == 0 && present > 0
            );
        }

        return new(
            string.Join(", ", all.Select(replicate => replicate.Source)),
            mean,
            filled.Contains(true) ? filled : null
        );
    }
}

/// <summary>A quantity measured in the soil, at a depth in metres.</summary>
internal sealed record DepthSeries(double Depth, Measurement Series);
