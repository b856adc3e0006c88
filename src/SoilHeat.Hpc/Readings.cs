using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>Checks and loops for measured values. Unlike a setting, a reading may be missing, so NaN passes.</summary>
internal static class Readings
{
    public static double Positive(
        double value,
        string unit,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) => double.IsNaN(value) ? value : Guard.Positive(value, unit, name);

    public static void Positive(
        ReadOnlySpan<double> values,
        string unit,
        [CallerArgumentExpression(nameof(values))] string name = ""
    )
    {
        var index = FirstOutside(values, double.Epsilon, double.MaxValue);
        if (index >= 0)
        {
            Guard.Positive(values[index], unit, $"{name}[{index}]");
        }
    }

    public static void Within(
        ReadOnlySpan<double> values,
        double low,
        double high,
        string unit,
        [CallerArgumentExpression(nameof(values))] string name = ""
    )
    {
        var index = FirstOutside(values, low, high);
        if (index >= 0)
        {
            Guard.Within(values[index], low, high, unit, values.Length == 1 ? name : $"{name}[{index}]");
        }
    }

    /// <summary>Applies a formula of two series at full vector width, the remainder included.</summary>
    public static void Map(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Span<double> result,
        Func<Vector<double>, Vector<double>, Vector<double>> formula
    )
    {
        Guard.Length<double>(result, a.Length);
        var width = Vector<double>.Count;
        var first = MemoryMarshal.Cast<double, Vector<double>>(a);
        var second = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        var results = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (var i = 0; i < first.Length; i++)
        {
            results[i] = formula(first[i], second[i]);
        }

        var n = first.Length * width;
        if (n < a.Length)
        {
            Span<double> padded = stackalloc double[2 * width];
            a[n..].CopyTo(padded);
            b[n..].CopyTo(padded[width..]);
            formula(new(padded), new(padded[width..])).CopyTo(padded);
            padded[..(a.Length - n)].CopyTo(result[n..]);
        }
    }

    /// <summary>Depths or times: finite, and each above the one before.</summary>
    public static void Rising(
        ReadOnlySpan<double> values,
        string unit,
        [CallerArgumentExpression(nameof(values))] string name = ""
    )
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]) || (i > 0 && values[i] <= values[i - 1]))
            {
                throw Guard.Refuse($"{name}[{i}]", values[i], unit, "finite and above the value before it");
            }
        }
    }

    /// <summary>Position of the first value outside a range, or −1. NaN is not outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstOutside(ReadOnlySpan<double> values, double low, double high)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var lows = Vector.Create(low);
        var highs = Vector.Create(high);
        var soundVectors = 0;
        foreach (var vector in vectors)
        {
            if (Vector.LessThanAny(vector, lows) || Vector.GreaterThanAny(vector, highs))
            {
                break;
            }

            soundVectors++;
        }

        for (var i = soundVectors * Vector<double>.Count; i < values.Length; i++)
        {
            if (values[i] < low || values[i] > high)
            {
                return i;
            }
        }

        return -1;
    }
}
