using System.Numerics;
using System.Runtime.Intrinsics;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>The vector operations that the loops need, so that each loop is written once for every width.</summary>
internal unsafe interface ILanes<T>
    where T : unmanaged
{
    static abstract int Width { get; }

    static abstract T Load(double* source);

    static abstract void Store(T value, double* target);

    static abstract T Splat(double value);

    static abstract T Add(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract T Multiply(T a, T b);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>
    /// The same with b in memory. Loading it here lets the compiler fold the load into the instruction.
    /// </summary>
    static abstract T MultiplyAdd(T a, double* b, T c);

    static abstract T Abs(T a);

    static abstract T Round(T a);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    /// <summary>The value where a is above the limit, and 0 elsewhere.</summary>
    static abstract T WhereAbove(T a, T limit, T value);

    static abstract bool AllBelow(T a, T limit);

    static abstract double Sum(T a);
}

/// <summary>The width that the runtime prefers: AVX2, SSE, Neon, or none.</summary>
internal readonly unsafe struct NativeLanes : ILanes<Vector<double>>
{
    public static int Width => Vector<double>.Count;

    public static Vector<double> Load(double* source) => Vector.Load(source);

    public static void Store(Vector<double> value, double* target) => value.Store(target);

    public static Vector<double> Splat(double value) => Vector.Create(value);

    public static Vector<double> Add(Vector<double> a, Vector<double> b) => a + b;

    public static Vector<double> Subtract(Vector<double> a, Vector<double> b) => a - b;

    public static Vector<double> Multiply(Vector<double> a, Vector<double> b) => a * b;

    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, b, c);

    public static Vector<double> MultiplyAdd(Vector<double> a, double* b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, Vector.Load(b), c);

    public static Vector<double> Abs(Vector<double> a) => Vector.Abs(a);

    public static Vector<double> Round(Vector<double> a) => Vector.Round(a);

    public static Vector<double> Min(Vector<double> a, Vector<double> b) => Vector.MinNative(a, b);

    public static Vector<double> Max(Vector<double> a, Vector<double> b) => Vector.MaxNative(a, b);

    public static Vector<double> WhereAbove(Vector<double> a, Vector<double> limit, Vector<double> value) =>
        Vector.GreaterThan<double>(a, limit) & value;

    public static bool AllBelow(Vector<double> a, Vector<double> limit) => Vector.LessThanAll(a, limit);

    public static double Sum(Vector<double> a) => Vector.Sum(a);
}

/// <summary>
/// AVX-512, which <see cref="Vector{T}"/> leaves unused unless an environment variable says otherwise.
/// </summary>
internal readonly unsafe struct WideLanes : ILanes<Vector512<double>>
{
    public static int Width => Vector512<double>.Count;

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    public static void Store(Vector512<double> value, double* target) => value.Store(target);

    public static Vector512<double> Splat(double value) => Vector512.Create(value);

    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;

    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);

    public static Vector512<double> MultiplyAdd(Vector512<double> a, double* b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, Vector512.Load(b), c);

    public static Vector512<double> Abs(Vector512<double> a) => Vector512.Abs(a);

    public static Vector512<double> Round(Vector512<double> a) => Vector512.Round(a);

    public static Vector512<double> Min(Vector512<double> a, Vector512<double> b) => Vector512.MinNative(a, b);

    public static Vector512<double> Max(Vector512<double> a, Vector512<double> b) => Vector512.MaxNative(a, b);

    public static Vector512<double> WhereAbove(Vector512<double> a, Vector512<double> limit, Vector512<double> value) =>
        Vector512.GreaterThan(a, limit) & value;

    public static bool AllBelow(Vector512<double> a, Vector512<double> limit) => Vector512.LessThanAll(a, limit);

    public static double Sum(Vector512<double> a) => Vector512.Sum(a);
}
