using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>The diffusivity that best carries the temperature at one depth to a deeper one.</summary>
/// <param name="Diffusivity">m²/s, searched from 1e-8 to 3e-5.</param>
/// <param name="RSquared">The share of the deeper sensor's variance within days that the fit explains.</param>
/// <param name="RmseKelvin">What it leaves.</param>
/// <param name="Samples">Steps that the fit rests on.</param>
public sealed record DiffusivityFit(double Diffusivity, double RSquared, double RmseKelvin, int Samples)
{
    /// <summary>
    /// From 5e-8 to 3e-6 m²/s, and at least half the variance explained. Otherwise suspect the sensors or their depths.
    /// </summary>
    public bool IsPlausible => Diffusivity is >= 5e-8 and <= 3e-6 && RSquared >= 0.5;

    /// <summary>Fits by least squares. Running daily means are removed first, so a sensor's offset does no harm.</summary>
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
        var perDay = (int)Math.Round(86400 / Guard.Within(Guard.Seconds(step), 1e-3, 21600, "s", nameof(step)));
        Guard.Within(distanceMetres, 0.001, 1, "m");
        Guard.AtLeast(upper.Length, 3 * perDay, "samples");
        Guard.Length(lower, upper.Length);
        Guard.Length(usable, usable.IsEmpty ? 0 : upper.Length);
        ConductionPlan.RequireFinite(lower);
        var (input, target, mask) = (Anomaly(upper, perDay), Anomaly(lower, perDay), usable.ToArray());
        var steps = Enumerable
            .Range(perDay, upper.Length - perDay - perDay / 2)
            .Where(n => mask.Length == 0 || mask[n])
            .ToArray();
        var options = new EngineOptions
        {
            Backend = Backend.SimdOn(1),
            Tolerance = 1e-8,
            MaxSamples = input.Length,
        };
        var carried = new double[input.Length];

        double Miss(double logDiffusivity)
        {
            ConductionPlan
                .FluxAtDepth(distanceMetres, Math.Exp(logDiffusivity), step, options: options)
                .RunInto(input, carried, cancellation);
            return steps.Sum(n => (carried[n] - target[n]) * (carried[n] - target[n]));
        }

        var lowest = Math.Max(1e-8, 1.01 * FilterPlan.MinFourier * distanceMetres * distanceMetres / step.TotalSeconds);
        var best = Minimise(Miss, Math.Log(lowest), Math.Log(Math.Max(3e-5, lowest)));
        var miss = Miss(best);
        return steps.Length == 0
            ? new(double.NaN, double.NaN, double.NaN, 0)
            : new(
                Math.Exp(best),
                1 - miss / steps.Sum(n => target[n] * target[n]),
                Math.Sqrt(miss / steps.Length),
                steps.Length
            );
    }

    private static double[] Anomaly(ReadOnlySpan<double> values, int perDay)
    {
        var anomaly = RunningMean.Centred(values, perDay);
        System.Numerics.Tensors.TensorPrimitives.Subtract(values, anomaly, anomaly);
        return anomaly;
    }

    // A coarse scan finds the valley, and golden sections its floor.
    private static double Minimise(Func<double, double> function, double low, double high)
    {
        var gap = (high - low) / 12;
        var middle = Enumerable.Range(0, 13).Select(i => low + i * gap).MinBy(function);
        var (a, b, golden) = (Math.Max(low, middle - gap), Math.Min(high, middle + gap), (Math.Sqrt(5) - 1) / 2);
        var inner = a + golden * (b - a);
        for (var least = function(inner); Math.Abs(b - a) > 1e-4; )
        {
            var probe = b + golden * (a - b);
            var value = function(probe);
            (a, b, inner, least) = value < least ? (a, inner, probe, value) : (b, probe, inner, least);
        }

        return inner;
    }
}
