using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Kernels;

/// <summary>Arithmetic on spans, on the vector units.</summary>
internal static class VectorMath
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(a);
        var y = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        Vector<double> even = default;
        Vector<double> odd = default;
        var i = 0;
        for (; i < x.Length - 1; i += 2)
        {
            even = Vector.MultiplyAddEstimate(x[i], y[i], even);
            odd = Vector.MultiplyAddEstimate(x[i + 1], y[i + 1], odd);
        }

        var sum = Vector.Sum(even + odd);
        for (i *= Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += factor·source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var y = MemoryMarshal.Cast<double, Vector<double>>(target);
        var x = MemoryMarshal.Cast<double, Vector<double>>(source[..target.Length]);
        var scale = Vector.Create(factor);
        for (var i = 0; i < y.Length; i++)
        {
            y[i] = Vector.MultiplyAddEstimate(scale, x[i], y[i]);
        }

        for (var i = y.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>Position of the first value that is NaN or outside the range, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstOutside(ReadOnlySpan<double> values, double low, double high)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> from = Vector.Create(low);
        Vector<double> to = Vector.Create(high);
        var i = 0;
        while (
            i < x.Length
            && Vector.AllWhereAllBitsSet(Vector.GreaterThanOrEqual(x[i], from) & Vector.LessThanOrEqual(x[i], to))
        )
        {
            i++;
        }

        for (i *= Vector<double>.Count; i < values.Length; i++)
        {
            if (!(values[i] >= low && values[i] <= high))
            {
                return i;
            }
        }

        return -1;
    }
}
