using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels.Planning;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Evaluates a <see cref="WaveTable"/>.</summary>
internal static unsafe class WaveLoop<T, TLanes>
    where T : unmanaged
    where TLanes : ILanes<T, double>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(WavePlan plan, double* times, double* output, int count)
    {
        var table = WaveTable.Of(plan);
        var group = 4 * TLanes.Width;
        var n = 0;
        for (; n + group <= count; n += group)
        {
            Group(plan, table, times + n, output + n);
        }

        if (n < count)
        {
            var padded = stackalloc double[2 * group];
            new Span<double>(padded, group).Fill(times[count - 1]);
            new Span<double>(times + n, count - n).CopyTo(new Span<double>(padded, group));
            Group(plan, table, padded, padded + group);
            new Span<double>(padded + group, count - n).CopyTo(new Span<double>(output + n, count - n));
        }
    }

    // y = SteadyAmplitude·x·SineSeries(x²) + Coefficients[octave](age/2^(octave − 1) − 3) for four vectors of times,
    // where x is the phase in turns, folded to within a quarter turn of 0, and age = time·PerOnset.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Group(WavePlan plan, WaveTable table, double* times, double* output)
    {
        var w = TLanes.Width;
        T period = TLanes.Splat(-plan.Period);
        T frequency = TLanes.Splat(1 / plan.Period);
        T phase = TLanes.Splat(table.SteadyPhase);
        var a = QuarterTurns(times, period, frequency, phase);
        var b = QuarterTurns(times + w, period, frequency, phase);
        var c = QuarterTurns(times + 2 * w, period, frequency, phase);
        var d = QuarterTurns(times + 3 * w, period, frequency, phase);
        var amplitude = TLanes.Splat(table.SteadyAmplitude);
        TLanes.Store(TLanes.Multiply(amplitude, a), output);
        TLanes.Store(TLanes.Multiply(amplitude, b), output + w);
        TLanes.Store(TLanes.Multiply(amplitude, c), output + 2 * w);
        TLanes.Store(TLanes.Multiply(amplitude, d), output + 3 * w);
        a = TLanes.Multiply(a, a);
        b = TLanes.Multiply(b, b);
        c = TLanes.Multiply(c, c);
        d = TLanes.Multiply(d, d);
        Horner(WaveTable.SineSeries, ref a, ref b, ref c, ref d);
        TLanes.Store(TLanes.Multiply(a, TLanes.Load(output)), output);
        TLanes.Store(TLanes.Multiply(b, TLanes.Load(output + w)), output + w);
        TLanes.Store(TLanes.Multiply(c, TLanes.Load(output + 2 * w)), output + 2 * w);
        TLanes.Store(TLanes.Multiply(d, TLanes.Load(output + 3 * w)), output + 3 * w);
        if (table.HasTransient && !TryAddTransient(table, times, output))
        {
            AddTransientOneByOne(table, times, output);
        }
    }

    // Whole periods come off the time before it is scaled, so that the phase is as good after years as at the start.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T QuarterTurns(double* times, T minusPeriod, T frequency, T phase)
    {
        var t = TLanes.Load(times);
        var turns = TLanes.MultiplyAdd(
            TLanes.MultiplyAdd(TLanes.Round(TLanes.Multiply(t, frequency)), minusPeriod, t),
            frequency,
            phase
        );
        turns = TLanes.Subtract(turns, TLanes.Round(turns));
        return TLanes.Max(
            TLanes.Min(turns, TLanes.Subtract(TLanes.Splat(0.5), turns)),
            TLanes.Subtract(TLanes.Splat(-0.5), turns)
        );
    }

    // Sorted times nearly always share an octave with their neighbours, and so a polynomial.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAddTransient(WaveTable table, double* times, double* output)
    {
        var w = TLanes.Width;
        var octave = Octave(times[0] * table.PerOnset);
        if (octave < 0)
        {
            return false;
        }

        T scale = TLanes.Splat(table.PerOnset * Halved(octave));
        T shift = TLanes.Splat(-3);
        var a = TLanes.MultiplyAdd(TLanes.Load(times), scale, shift);
        var b = TLanes.MultiplyAdd(TLanes.Load(times + w), scale, shift);
        var c = TLanes.MultiplyAdd(TLanes.Load(times + 2 * w), scale, shift);
        var d = TLanes.MultiplyAdd(TLanes.Load(times + 3 * w), scale, shift);
        var furthest = TLanes.Max(TLanes.Max(TLanes.Abs(a), TLanes.Abs(b)), TLanes.Max(TLanes.Abs(c), TLanes.Abs(d)));
        if (!TLanes.AllBelow(furthest, TLanes.Splat(1)))
        {
            return false;
        }

        Horner(
            table.Coefficients.AsSpan(octave * WaveTable.Terms, table.Degrees[octave] + 1),
            ref a,
            ref b,
            ref c,
            ref d
        );
        TLanes.Store(TLanes.Add(a, TLanes.Load(output)), output);
        TLanes.Store(TLanes.Add(b, TLanes.Load(output + w)), output + w);
        TLanes.Store(TLanes.Add(c, TLanes.Load(output + 2 * w)), output + 2 * w);
        TLanes.Store(TLanes.Add(d, TLanes.Load(output + 3 * w)), output + 3 * w);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTransientOneByOne(WaveTable table, double* times, double* output)
    {
        for (var n = 0; n < 4 * TLanes.Width; n++)
        {
            var octave = Octave(times[n] * table.PerOnset);
            if (octave < 0)
            {
                output[n] = 0;
                continue;
            }

            double x = double.MultiplyAddEstimate(times[n], table.PerOnset * Halved(octave), -3);
            double sum = 0;
            for (var i = table.Degrees[octave]; i >= 0; i--)
            {
                sum = double.MultiplyAddEstimate(sum, x, table.Coefficients[octave * WaveTable.Terms + i]);
            }

            output[n] += sum;
        }
    }

    /// <summary>Replaces four arguments by the polynomial's values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Horner(ReadOnlySpan<double> coefficients, ref T a, ref T b, ref T c, ref T d)
    {
        T p = TLanes.Splat(coefficients[^1]);
        T q = p;
        T r = p;
        T s = p;
        for (var i = coefficients.Length - 2; i >= 0; i--)
        {
            var coefficient = TLanes.Splat(coefficients[i]);
            p = TLanes.MultiplyAdd(p, a, coefficient);
            q = TLanes.MultiplyAdd(q, b, coefficient);
            r = TLanes.MultiplyAdd(r, c, coefficient);
            s = TLanes.MultiplyAdd(s, d, coefficient);
        }

        a = p;
        b = q;
        c = r;
        d = s;
    }

    private static int Octave(double age) => (int)((BitConverter.DoubleToInt64Bits(age) >> 52) & 0x7FF) - 1023;

    // 2^(1 − octave)
    private static double Halved(int octave) => BitConverter.Int64BitsToDouble((1024L - octave) << 52);
}
