using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Single-precision values, as binary formats store them.</summary>
internal static class Singles
{
    /// <inheritdoc cref="Shorten(Span{double})"/>
    public static double Widen(float value)
    {
        double widened = value;
        Shorten(new Span<double>(ref widened));
        return widened;
    }

    /// <summary>
    /// Gives each single the shortest decimal that rounds to it, so that 12.3 stays 12.3 and −9999.9 stays a missing
    /// code, as in a text export of the same file. Sizes below 1e-9 or above 1e6 keep their binary value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shorten(Span<double> singles)
    {
        var first = 0;
        for (; first + Vector<double>.Count <= singles.Length; first += Vector<double>.Count)
        {
            Shorten(Vector.Create<double>(singles[first..])).CopyTo(singles[first..]);
        }

        Span<double> rest = stackalloc double[Vector<double>.Count];
        singles[first..].CopyTo(rest);
        Shorten(Vector.Create<double>(rest)).CopyTo(rest);
        rest[..(singles.Length - first)].CopyTo(singles[first..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Shorten(Vector<double> singles)
    {
        var size = Vector.Abs(singles);
        var isOpen = Vector.GreaterThan(size, Vector.Create(1e-9)) & Vector.LessThan(size, Vector.Create(1e6));

        // The first try has six digits, at which no two decimals share a single. Nine are always enough.
        var scale = Vector<double>.One;
        scale = RaiseBelowSevenDigits(size, scale, 1e8);
        scale = RaiseBelowSevenDigits(size, scale, 1e4);
        scale = RaiseBelowSevenDigits(size, scale, 1e2);
        scale = RaiseBelowSevenDigits(size, scale, 1e1);
        var shortest = singles;
        for (; isOpen != Vector<long>.Zero; scale *= 10)
        {
            var rounded = Vector.Round(singles * scale) / scale;
            var fits = isOpen & Vector.Equals(Vector.WidenLower(Vector.Narrow(rounded, rounded)), singles);
            shortest = Vector.ConditionalSelect(fits, rounded, shortest);
            isOpen ^= fits;
        }

        return shortest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> RaiseBelowSevenDigits(Vector<double> size, Vector<double> scale, double factor)
    {
        var raised = scale * factor;
        return Vector.ConditionalSelect(Vector.LessThan(size * raised, Vector.Create(1e6)), raised, scale);
    }
}
