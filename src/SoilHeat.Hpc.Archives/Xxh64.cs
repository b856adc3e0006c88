using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Buffers.Binary.BinaryPrimitives;
using static System.Numerics.BitOperations;

namespace SoilHeat.Hpc.Archives;

/// <summary>
/// The XXH64 hash with seed 0, as xxh64sum prints it. It only has to notice change, and SHA-256 would take as long as
/// the rest of a run. System.IO.Hashing has it too, but a run ends before the runtime has optimised that one.
/// </summary>
internal sealed class Xxh64
{
    private const int Stripe = 32;
    private const ulong Prime1 = 0x9E37_79B1_85EB_CA87;
    private const ulong Prime2 = 0xC2B2_AE3D_27D4_EB4F;
    private const ulong Prime3 = 0x1656_67B1_9E37_79F9;
    private const ulong Prime4 = 0x85EB_CA77_C2B2_AE63;
    private const ulong Prime5 = 0x27D4_EB2F_1656_67C5;

    private readonly ulong[] _lanes = [unchecked(Prime1 + Prime2), Prime2, 0, unchecked(0 - Prime1)];
    private readonly ulong _prime1 = Prime1;
    private readonly ulong _prime2 = Prime2;
    private readonly byte[] _partStripe = new byte[Stripe];

    /// <summary>The bytes so far.</summary>
    public long Length { get; private set; }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        var held = (int)(Length % Stripe);
        Length += bytes.Length;
        if (held + bytes.Length < Stripe)
        {
            bytes.CopyTo(_partStripe.AsSpan(held));
            return;
        }

        bytes[..(Stripe - held)].CopyTo(_partStripe.AsSpan(held));
        AddStripes(_partStripe);
        var rest = bytes[(Stripe - held)..];
        AddStripes(rest);
        rest[^(rest.Length % Stripe)..].CopyTo(_partStripe);
    }

    /// <summary>The hash of the bytes so far, in hexadecimal.</summary>
    public override string ToString()
    {
        var hash = (Length < Stripe ? Prime5 : JoinedLanes()) + (ulong)Length;
        ReadOnlySpan<byte> rest = _partStripe.AsSpan(0, (int)(Length % Stripe));
        for (; rest.Length >= 8; rest = rest[8..])
        {
            hash = RotateLeft(hash ^ Round(0, ReadUInt64LittleEndian(rest)), 27) * Prime1 + Prime4;
        }

        if (rest.Length >= 4)
        {
            hash = RotateLeft(hash ^ (ReadUInt32LittleEndian(rest) * Prime1), 23) * Prime2 + Prime3;
            rest = rest[4..];
        }

        foreach (var last in rest)
        {
            hash = RotateLeft(hash ^ (last * Prime5), 11) * Prime1;
        }

        hash = (hash ^ (hash >> 33)) * Prime2;
        hash = (hash ^ (hash >> 29)) * Prime3;
        return (hash ^ (hash >> 32)).ToString("x16", null);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Round(ulong lane, ulong input) => RotateLeft(lane + input * Prime2, 31) * Prime1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStripes(ReadOnlySpan<byte> bytes)
    {
        var (a, b, c, d) = (_lanes[0], _lanes[1], _lanes[2], _lanes[3]);

        // Held in registers, the primes are not loaded again for each multiplication.
        var prime1 = _prime1;
        var prime2 = _prime2;
        foreach (ref readonly var stripe in MemoryMarshal.Cast<byte, Words>(bytes))
        {
            a = RotateLeft(a + stripe.A * prime2, 31) * prime1;
            b = RotateLeft(b + stripe.B * prime2, 31) * prime1;
            c = RotateLeft(c + stripe.C * prime2, 31) * prime1;
            d = RotateLeft(d + stripe.D * prime2, 31) * prime1;
        }

        (_lanes[0], _lanes[1], _lanes[2], _lanes[3]) = (a, b, c, d);
    }

    private ulong JoinedLanes()
    {
        var hash =
            RotateLeft(_lanes[0], 1) + RotateLeft(_lanes[1], 7) + RotateLeft(_lanes[2], 12) + RotateLeft(_lanes[3], 18);
        foreach (var lane in _lanes)
        {
            hash = (hash ^ Round(0, lane)) * Prime1 + Prime4;
        }

        return hash;
    }

    private readonly record struct Words(ulong A, ulong B, ulong C, ulong D);
}
