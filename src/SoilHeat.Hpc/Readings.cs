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
        if (FirstOutside(values, double.Epsilon, double.MaxValue) is >= 0 and var index)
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
        if (FirstOutside(values, low, high) is >= 0 and var index)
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
        var (width, n) = (Vector<double>.Count, 0);
        for (; n <= a.Length - width; n += width)
        {
            formula(new(a[n..]), new(b[n..])).CopyTo(result[n..]);
        }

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
        var i = 0;
        while (
            i < vectors.Length
            && !Vector.LessThanAny(vectors[i], new(low))
            && !Vector.GreaterThanAny(vectors[i], new(high))
        )
        {
            i++;
        }

        for (i *= Vector<double>.Count; i < values.Length; i++)
        {
            if (values[i] < low || values[i] > high)
            {
                return i;
            }
        }

        return -1;
    }
}
