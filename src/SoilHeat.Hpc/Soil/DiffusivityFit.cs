using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>The diffusivity that best carries the temperature at one depth to a deeper one.</summary>
/// <param name="Diffusivity">m²/s, searched from 1e-8 to 3e-5.</param>
/// <param name="RSquared">The share of the deeper sensor's variance within days that the fit explains.</param>
/// <param name="RmseKelvin">What it leaves.</param>
/// <param name="Samples">Steps that the fit rests on.</param>
public sealed record DiffusivityFit(double Diffusivity, double RSquared, double RmseKelvin, int Samples)
{
    private const int ScanIntervals = 12;

    /// <summary>
    /// From 5e-8 to 3e-6 m²/s, and at least half the variance explained. Otherwise suspect the sensors or their depths.
    /// </summary>
    public bool IsPlausible => IsOfSoil(Diffusivity) && RSquared >= 0.5;

    /// <summary>
    /// Fits by least squares. Running daily means are removed first, so a sensor's offset does no harm.
    /// </summary>
    /// <param name="upper">Temperatures, °C or K, all finite, for at least three days.</param>
    /// <param name="lower">Temperatures at the deeper sensor.</param>
    /// <param name="distanceMetres">Between the sensors, from 0.001 to 1.</param>
    /// <param name="step">Time between samples, above 0 and at most 6 hours.</param>
    /// <param name="usable">
    /// False for steps to leave out, such as filled gaps; empty to use all. The first day and the last half day never
    /// count.
    /// </param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <returns>The fit, with NaN figures if no step is usable.</returns>
    public static DiffusivityFit Of(
        ReadOnlySpan<double> upper,
        ReadOnlySpan<double> lower,
        double distanceMetres,
        TimeSpan step,
        ReadOnlySpan<bool> usable = default,
        CancellationToken cancellation = default
    )
    {
        var seconds = Guard.Seconds(step);
        Guard.Within(seconds, 1e-3, 21600, "s", nameof(step));
        var perDay = (int)Math.Round(86400 / seconds);
        Guard.Within(distanceMetres, 0.001, 1, "m");
        Guard.AtLeast(upper.Length, 3 * perDay, "samples");
        Guard.Length(lower, upper.Length);
        Guard.Length(usable, usable.IsEmpty ? 0 : upper.Length);
        ConductionPlan.RequireFinite(lower);

        var steps = new List<int>();
        for (var n = perDay; n < upper.Length - perDay / 2; n++)
        {
            if (usable.IsEmpty || usable[n])
            {
                steps.Add(n);
            }
        }

        var input = Anomaly(upper, perDay);
        var target = Anomaly(lower, perDay);
        var options = new EngineOptions
        {
            Backend = Backend.SimdOn(1),
            Tolerance = 1e-8,
            MaxSamples = input.Length,
        };
        var carried = new double[input.Length];

        double SquaredMiss(double logDiffusivity)
        {
            var plan = ConductionPlan.FluxAtDepth(distanceMetres, Math.Exp(logDiffusivity), step, options: options);
            plan.RunInto(input, carried, cancellation);
            return steps.Sum(n => (carried[n] - target[n]) * (carried[n] - target[n]));
        }

        var leastForKernel = 1.01 * FilterPlan.MinFourier * distanceMetres * distanceMetres / seconds;
        var lowest = Math.Max(1e-8, leastForKernel);
        var highest = Math.Max(3e-5, lowest);
        var best = Minimise(SquaredMiss, Math.Log(lowest), Math.Log(highest));
        if (steps.Count == 0)
        {
            return new(double.NaN, double.NaN, double.NaN, 0);
        }

        var unexplained = SquaredMiss(best);
        var total = steps.Sum(n => target[n] * target[n]);
        return new(Math.Exp(best), 1 - unexplained / total, Math.Sqrt(unexplained / steps.Count), steps.Count);
    }

    internal static bool IsOfSoil(double diffusivity) => diffusivity is >= 5e-8 and <= 3e-6;

    private static double[] Anomaly(ReadOnlySpan<double> values, int perDay)
    {
        var anomaly = RunningMean.Centred(values, perDay);
        TensorPrimitives.Subtract(values, anomaly, anomaly);
        return anomaly;
    }

    // A coarse scan finds the valley, and golden sections its floor.
    private static double Minimise(Func<double, double> function, double low, double high)
    {
        var gap = (high - low) / ScanIntervals;
        var valley = Enumerable.Range(0, ScanIntervals + 1).Select(i => low + i * gap).MinBy(function);

        // The floor lies between the two ends, in either order. The best point so far is nearer to the near end.
        var golden = (Math.Sqrt(5) - 1) / 2;
        var far = Math.Max(low, valley - gap);
        var near = Math.Min(high, valley + gap);
        var best = far + golden * (near - far);
        var least = function(best);
        while (Math.Abs(near - far) > 1e-4)
        {
            var probe = near + golden * (far - near);
            var value = function(probe);
            if (value < least)
            {
                near = best;
                best = probe;
                least = value;
            }
            else
            {
                far = near;
                near = probe;
            }
        }

        return best;
    }
}
