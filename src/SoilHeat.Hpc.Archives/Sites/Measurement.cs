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
        var mean = new double[all[0].Values.Length];
        var filled = new bool[mean.Length];
        for (var n = 0; n < mean.Length; n++)
        {
            var sum = 0.0;
            var present = 0;
            var measuredSum = 0.0;
            var measured = 0;
            foreach (var replicate in all)
            {
                if (!double.IsNaN(replicate.Values[n]))
                {
                    sum += replicate.Values[n];
                    present++;
                }

                if (!double.IsNaN(replicate.MeasuredAt(n)))
                {
                    measuredSum += replicate.Values[n];
                    measured++;
                }
            }

            mean[n] = measured > 0 ? measuredSum / measured : sum / present;
            filled[n] = measured == 0 && present > 0;
        }

        var sources = string.Join(", ", all.Select(replicate => replicate.Source));
        return new(sources, mean, filled.Contains(true) ? filled : null);
    }
}

/// <summary>A quantity measured in the soil, at a depth in metres.</summary>
internal sealed record DepthSeries(double Depth, Measurement Series);
