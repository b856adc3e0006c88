using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// The vector operations that the loops need, so that each loop is written once for every width and precision.
/// </summary>
internal unsafe interface ILanes<T, TReal>
    where T : unmanaged
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    static abstract int Width { get; }

    static abstract T Load(TReal* source);

    static abstract void Store(T value, TReal* target);

    static abstract T Splat(TReal value);

    static abstract T Add(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract T Multiply(T a, T b);

    static abstract T Divide(T a, T b);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>
    /// The same with b in memory. Loading it here lets the compiler fold the load into the instruction.
    /// </summary>
    static abstract T MultiplyAdd(T a, TReal* b, T c);

    static abstract T Abs(T a);

    static abstract T Round(T a);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    /// <summary>The value where a is above the limit, and 0 elsewhere.</summary>
    static abstract T WhereAbove(T a, T limit, T value);

    static abstract bool AllBelow(T a, T limit);

    static abstract TReal Sum(T a);

    /// <summary>Stores the sum of a in target[0], and the sum of b in target[1].</summary>
    static abstract void StoreSums(T a, T b, TReal* target);

    /// <summary>The same for four.</summary>
    static abstract void StoreSums(T a, T b, T c, T d, TReal* target);
}

/// <summary>The width that the runtime prefers: AVX2, SSE, Neon, or none.</summary>
internal readonly unsafe struct NativeLanes<TReal> : ILanes<Vector<TReal>, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    public static int Width => Vector<TReal>.Count;

    public static Vector<TReal> Load(TReal* source) => Vector.Load(source);

    public static void Store(Vector<TReal> value, TReal* target) => value.Store(target);

    public static Vector<TReal> Splat(TReal value) => Vector.Create(value);

    public static Vector<TReal> Add(Vector<TReal> a, Vector<TReal> b) => a + b;

    public static Vector<TReal> Subtract(Vector<TReal> a, Vector<TReal> b) => a - b;

    public static Vector<TReal> Multiply(Vector<TReal> a, Vector<TReal> b) => a * b;

    public static Vector<TReal> Divide(Vector<TReal> a, Vector<TReal> b) => a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<TReal> MultiplyAdd(Vector<TReal> a, Vector<TReal> b, Vector<TReal> c) =>
        typeof(TReal) == typeof(float)
            ? Vector
                .MultiplyAddEstimate(a.As<TReal, float>(), b.As<TReal, float>(), c.As<TReal, float>())
                .As<float, TReal>()
            : Vector
                .MultiplyAddEstimate(a.As<TReal, double>(), b.As<TReal, double>(), c.As<TReal, double>())
                .As<double, TReal>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<TReal> MultiplyAdd(Vector<TReal> a, TReal* b, Vector<TReal> c) =>
        MultiplyAdd(a, Vector.Load(b), c);

    public static Vector<TReal> Abs(Vector<TReal> a) => Vector.Abs(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<TReal> Round(Vector<TReal> a) =>
        typeof(TReal) == typeof(float)
            ? Vector.Round(a.As<TReal, float>()).As<float, TReal>()
            : Vector.Round(a.As<TReal, double>()).As<double, TReal>();

    public static Vector<TReal> Min(Vector<TReal> a, Vector<TReal> b) => Vector.MinNative(a, b);

    public static Vector<TReal> Max(Vector<TReal> a, Vector<TReal> b) => Vector.MaxNative(a, b);

    public static Vector<TReal> WhereAbove(Vector<TReal> a, Vector<TReal> limit, Vector<TReal> value) =>
        Vector.GreaterThan<TReal>(a, limit) & value;

    public static bool AllBelow(Vector<TReal> a, Vector<TReal> limit) => Vector.LessThanAll(a, limit);

    public static TReal Sum(Vector<TReal> a) => Vector.Sum(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreSums(Vector<TReal> a, Vector<TReal> b, TReal* target)
    {
        target[0] = Vector.Sum(a);
        target[1] = Vector.Sum(b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreSums(Vector<TReal> a, Vector<TReal> b, Vector<TReal> c, Vector<TReal> d, TReal* target)
    {
        if (typeof(TReal) != typeof(double) || !Avx.IsSupported || Width != 4)
        {
            StoreSums(a, b, target);
            StoreSums(c, d, target + 2);
            return;
        }

        var first = Avx.HorizontalAdd(a.AsVector256().AsDouble(), b.AsVector256().AsDouble());
        var second = Avx.HorizontalAdd(c.AsVector256().AsDouble(), d.AsVector256().AsDouble());
        var sums = Avx.Permute2x128(first, second, 0x21) + Avx.Blend(first, second, 0b1100);
        sums.Store((double*)target);
    }
}

/// <summary>
/// AVX-512, which <see cref="Vector{T}"/> leaves unused unless an environment variable says otherwise.
/// </summary>
internal readonly unsafe struct WideLanes<TReal> : ILanes<Vector512<TReal>, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    public static int Width => Vector512<TReal>.Count;

    public static Vector512<TReal> Load(TReal* source) => Vector512.Load(source);

    public static void Store(Vector512<TReal> value, TReal* target) => value.Store(target);

    public static Vector512<TReal> Splat(TReal value) => Vector512.Create(value);

    public static Vector512<TReal> Add(Vector512<TReal> a, Vector512<TReal> b) => a + b;

    public static Vector512<TReal> Subtract(Vector512<TReal> a, Vector512<TReal> b) => a - b;

    public static Vector512<TReal> Multiply(Vector512<TReal> a, Vector512<TReal> b) => a * b;

    public static Vector512<TReal> Divide(Vector512<TReal> a, Vector512<TReal> b) => a / b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<TReal> MultiplyAdd(Vector512<TReal> a, Vector512<TReal> b, Vector512<TReal> c) =>
        typeof(TReal) == typeof(float)
            ? Vector512
                .MultiplyAddEstimate(a.As<TReal, float>(), b.As<TReal, float>(), c.As<TReal, float>())
                .As<float, TReal>()
            : Vector512
                .MultiplyAddEstimate(a.As<TReal, double>(), b.As<TReal, double>(), c.As<TReal, double>())
                .As<double, TReal>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<TReal> MultiplyAdd(Vector512<TReal> a, TReal* b, Vector512<TReal> c) =>
        MultiplyAdd(a, Vector512.Load(b), c);

    public static Vector512<TReal> Abs(Vector512<TReal> a) => Vector512.Abs(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<TReal> Round(Vector512<TReal> a) =>
        typeof(TReal) == typeof(float)
            ? Vector512.Round(a.As<TReal, float>()).As<float, TReal>()
            : Vector512.Round(a.As<TReal, double>()).As<double, TReal>();

    public static Vector512<TReal> Min(Vector512<TReal> a, Vector512<TReal> b) => Vector512.MinNative(a, b);

    public static Vector512<TReal> Max(Vector512<TReal> a, Vector512<TReal> b) => Vector512.MaxNative(a, b);

    public static Vector512<TReal> WhereAbove(Vector512<TReal> a, Vector512<TReal> limit, Vector512<TReal> value) =>
        Vector512.GreaterThan(a, limit) & value;

    public static bool AllBelow(Vector512<TReal> a, Vector512<TReal> limit) => Vector512.LessThanAll(a, limit);

    public static TReal Sum(Vector512<TReal> a) => Vector512.Sum(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreSums(Vector512<TReal> a, Vector512<TReal> b, TReal* target)
    {
        if (typeof(TReal) != typeof(double) || !Avx512F.IsSupported)
        {
            target[0] = Vector512.Sum(a);
            target[1] = Vector512.Sum(b);
            return;
        }

        var pairs = Interleaved(a, b);
        var half = pairs.GetLower() + pairs.GetUpper();
        (half.GetLower() + half.GetUpper()).Store((double*)target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreSums(
        Vector512<TReal> a,
        Vector512<TReal> b,
        Vector512<TReal> c,
        Vector512<TReal> d,
        TReal* target
    )
    {
        if (typeof(TReal) != typeof(double) || !Avx512F.IsSupported)
        {
            StoreSums(a, b, target);
            StoreSums(c, d, target + 2);
            return;
        }

        // The quarters become ab, cd, ab, cd.
        var first = Interleaved(a, b);
        var second = Interleaved(c, d);
        var lower = Avx512F.PermuteVar8x64x2(first, Vector512.Create(0, 1, 8, 9, 2, 3, 10, 11), second);
        var upper = Avx512F.PermuteVar8x64x2(first, Vector512.Create(4, 5, 12, 13, 6, 7, 14, 15), second);
        var quarters = lower + upper;
        (quarters.GetLower() + quarters.GetUpper()).Store((double*)target);
    }

    // Sums of neighbouring lanes, of a and b in turn, so that the two share every later step.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Interleaved(Vector512<TReal> a, Vector512<TReal> b) =>
        Avx512F.UnpackLow(a.AsDouble(), b.AsDouble()) + Avx512F.UnpackHigh(a.AsDouble(), b.AsDouble());
}
