using System.Numerics;
using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Checks.Pairs;

/// <summary>A series in each window, as mean + A·cos(2π(hour − peak)/24). NaN where it is not known.</summary>
internal sealed class DailyWave(string name, DayWindows windows)
{
    // Hours. The default of --max-gap. A window with a longer gap is unknown.
    private const double MaxGapHours = 2;

    public string Name => name;

    public bool IsBuried { get; init; }

    public double[] Mean { get; } = new double[windows.Count];

    /// <summary>ln A, with A in the series' unit.</summary>
    public double[] LogAmplitude { get; } = new double[windows.Count];

    /// <summary>From −12 to 12 about midnight. It is unknown where the wave is faint.</summary>
    public double[] PeakHour { get; } = new double[windows.Count];

    /// <summary>The square of how much a window's last day differs from its first, as a share of the wave.</summary>
    public double[] Unrest { get; } = new double[windows.Count];

    /// <summary>True where the sensor was put in anew. No level is carried across such a window.</summary>
    public bool[] IsCut { get; } = new bool[windows.Count];

    /// <summary>From −12 to 12 hours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Wrapped(double hours) => hours - 24 * Math.Round(hours * (1.0 / 24));

    /// <summary>Over a day of N steps, A·exp(iω·peak) = (2/N)·Σ x·exp(iωt).</summary>
    /// <param name="values">NaN where missing.</param>
    /// <param name="faintest">The smallest amplitude that has a peak worth knowing, in the series' unit.</param>
    /// <param name="ceiling">If given, the readings are first held between 0 and this.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DailyWave Read(double[] values, double faintest, double? ceiling = null)
    {
        var (means, sums) = HalfDays(values, ceiling);
        for (var w = 0; w < Mean.Length; w++)
        {
            // Below half of the faintest wave, a size is only noise.
            var sum = sums[w] + 2 * sums[w + 1] + sums[w + 2];
            var power = Math.Max(Power(sum), faintest * faintest / 4);
            var isClear = power >= faintest * faintest;
            Mean[w] = (means[w] + 2 * means[w + 1] + means[w + 2]) / 4;
            LogAmplitude[w] = MathF.Log((float)power) / 2;
            PeakHour[w] = isClear ? HourOf(sum) : double.NaN;
            Unrest[w] = Power(2 * (sums[w + 2] - sums[w])) / power;
        }

        return this;
    }

    public void Forget(Stretch unknown)
    {
        unknown.Of(Mean).Fill(double.NaN);
        unknown.Of(LogAmplitude).Fill(double.NaN);
        unknown.Of(PeakHour).Fill(double.NaN);
    }

    private static double Power(Complex wave) => wave.Real * wave.Real + wave.Imaginary * wave.Imaginary;

    /// <summary>
    /// The angle in hours, to within a minute. The exact one took longer than all the rest of a wave.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double HourOf(Complex wave)
    {
        // For r from −1 to 1, atan r is close to r·(π/4 + Bulge·(1 − |r|)).
        const double Bulge = 0.273;
        var across = Math.Abs(wave.Imaginary);
        var along = Math.Abs(wave.Real);
        var ratio = (across - along) / (across + along);
        var angle = Math.PI / 4 + ratio * (Math.PI / 4 + Bulge * (1 - Math.Abs(ratio)));
        return Math.CopySign(wave.Real < 0 ? Math.PI - angle : angle, wave.Imaginary) * (24 / Math.Tau);
    }

    /// <summary>The mean of each half day, and its Σ x·exp(iωt)/N.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Means, Complex[] Sums) HalfDays(double[] values, double? ceiling)
    {
        var day = windows.Ones.Length;
        var means = new double[windows.Count == 0 ? 0 : windows.Count + 2];
        var sums = new Complex[means.Length];
        var spare = new double[day];
        for (var half = 0; half < means.Length; half++)
        {
            var from = windows.StartOf(half);
            var readings = values.AsSpan(from..windows.StartOf(half + 1));
            var total = VectorMath.Dot(readings, windows.Ones);
            if (double.IsNaN(total) || ceiling is not null)
            {
                readings = spare.AsSpan(0, readings.Length);
                Copy(values, from, ceiling, readings);
                total = VectorMath.Dot(readings, windows.Ones);
            }

            var slot = windows.StartOf(half % 2);
            var cosine = VectorMath.Dot(readings, windows.Cosines.AsSpan(slot));
            var sine = VectorMath.Dot(readings, windows.Sines.AsSpan(slot));
            means[half] = total / readings.Length;
            sums[half] = new(cosine / day, sine / day);
        }

        return (means, sums);
    }

    /// <summary>The readings from a step on. The last reading stands in for a short gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(double[] values, int from, double? ceiling, Span<double> copy)
    {
        var longestGap = windows.Time.StepsIn(MaxGapHours);
        var low = ceiling is null ? double.MinValue : 0;
        var high = ceiling ?? double.MaxValue;
        for (var i = 0; i < copy.Length; i++)
        {
            var known = from + i;
            while (double.IsNaN(values[known]) && known > Math.Max(0, from + i - longestGap))
            {
                known--;
            }

            copy[i] = Math.Min(high, Math.Max(low, values[known]));
        }
    }
}
