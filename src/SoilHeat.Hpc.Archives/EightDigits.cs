using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives;

/// <summary>
/// Up to eight decimal digits as the bytes of one word, the first digit lowest. Reading and writing numbers this way
/// has no branch on their length, whose mispredictions would otherwise cost more than all the physics.
/// </summary>
internal static class EightDigits
{
    public const ulong Zeros = 0x3030_3030_3030_3030;

    /// <summary>Whether every byte is from 0 to 9.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreDigits(ulong digits) =>
        ((digits | (digits + 0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToNumber(ulong digits)
    {
        var pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        var fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        return (int)(fours * 10000 + (fours >> 32));
    }

    /// <param name="number">Below 100,000,000.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong FromNumber(uint number)
    {
        // The multipliers divide each part by 100 and by 10, exactly within these ranges.
        var fours = number / 10000 | ((ulong)(number % 10000) << 32);
        var hundreds = (fours * 10486 >> 20) & 0x0000_007F_0000_007F;
        return FromPairs(hundreds | ((fours - 100 * hundreds) << 16));
    }

    /// <param name="pairs">Four numbers below 100, in 16 bits each.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong FromPairs(ulong pairs)
    {
        var tens = (pairs * 103 >> 10) & 0x000F_000F_000F_000F;
        return tens | ((pairs - 10 * tens) << 8);
    }
}
