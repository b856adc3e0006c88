using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Tables;

/// <summary>Single-precision values, as binary formats store them.</summary>
internal static class Singles
{
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

    /// <summary>
    /// The shortest decimal that rounds to the value, so that 12.3 stays 12.3 and −9999.9 stays a missing code, as in a
    /// text export of the same file. Sizes below 1e-9 or above 1e6 keep their binary value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widen(float value)
    {
        if (Math.Abs(value) is not (> 1e-9f and < 1e6f))
        {
            return value;
        }

        // 1233/4096 is log10(2). The first try has five or six digits, at which no two decimals share a single.
        var binaryExponent = ((BitConverter.SingleToInt32Bits(value) >> 23) & 0xFF) - 126;
        for (var decimals = Math.Max(0, 5 - (binaryExponent * 1233 >> 12)); ; decimals++)
        {
            var rounded = Math.Round(value * PowersOfTen[decimals]) / PowersOfTen[decimals];
            if ((float)rounded == value)
            {
                return rounded;
            }
        }
    }
}
