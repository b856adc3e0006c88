using System.Numerics;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// Some floats or doubles that one thread treats alike. As fields they stay in registers, which an array would not.
/// </summary>
internal interface IPack<TPack, T>
    where TPack : unmanaged, IPack<TPack, T>
    where T : unmanaged, INumber<T>
{
    static abstract int Width { get; }

    static abstract TPack operator +(TPack a, TPack b);

    static abstract TPack operator -(TPack a, TPack b);

    static abstract TPack operator *(TPack a, TPack b);

    static abstract TPack operator /(TPack a, TPack b);

    static abstract TPack All(T value);

    /// <summary>a·b + c.</summary>
    static abstract TPack Fma(TPack a, TPack b, TPack c);

    static abstract TPack Clamp(TPack a, T low, T high);

    static abstract TPack Abs(TPack a);

    /// <summary>1 where the level exceeds the limit, and 0 elsewhere.</summary>
    static abstract TPack Exceeds(TPack level, T limit);

    static abstract T Total(TPack a);
}

internal readonly record struct One<T>(T Value) : IPack<One<T>, T>
    where T : unmanaged, INumber<T>
{
    public static int Width => 1;

    public static One<T> operator +(One<T> a, One<T> b) => new(a.Value + b.Value);

    public static One<T> operator -(One<T> a, One<T> b) => new(a.Value - b.Value);

    public static One<T> operator *(One<T> a, One<T> b) => new(a.Value * b.Value);

    public static One<T> operator /(One<T> a, One<T> b) => new(a.Value / b.Value);

    public static One<T> All(T value) => new(value);

    public static One<T> Fma(One<T> a, One<T> b, One<T> c) => new(DeviceMath.Fma(a.Value, b.Value, c.Value));

    public static One<T> Clamp(One<T> a, T low, T high) => new(DeviceMath.Min(DeviceMath.Max(a.Value, low), high));

    public static One<T> Abs(One<T> a) => new(DeviceMath.Abs(a.Value));

    public static One<T> Exceeds(One<T> level, T limit) =>
        new(ILGPU.Util.Utilities.Select(level.Value > limit, DeviceMath.Real<T>(1), default));

    public static T Total(One<T> a) => a.Value;
}

internal readonly record struct Twice<THalf, T>(THalf Low, THalf High) : IPack<Twice<THalf, T>, T>
    where THalf : unmanaged, IPack<THalf, T>
    where T : unmanaged, INumber<T>
{
    public static int Width => 2 * THalf.Width;

    public static Twice<THalf, T> operator +(Twice<THalf, T> a, Twice<THalf, T> b) =>
        new(a.Low + b.Low, a.High + b.High);

    public static Twice<THalf, T> operator -(Twice<THalf, T> a, Twice<THalf, T> b) =>
        new(a.Low - b.Low, a.High - b.High);

    public static Twice<THalf, T> operator *(Twice<THalf, T> a, Twice<THalf, T> b) =>
        new(a.Low * b.Low, a.High * b.High);

    public static Twice<THalf, T> operator /(Twice<THalf, T> a, Twice<THalf, T> b) =>
        new(a.Low / b.Low, a.High / b.High);

    public static Twice<THalf, T> All(T value) => new(THalf.All(value), THalf.All(value));

    public static Twice<THalf, T> Fma(Twice<THalf, T> a, Twice<THalf, T> b, Twice<THalf, T> c) =>
        new(THalf.Fma(a.Low, b.Low, c.Low), THalf.Fma(a.High, b.High, c.High));

    public static Twice<THalf, T> Clamp(Twice<THalf, T> a, T low, T high) =>
        new(THalf.Clamp(a.Low, low, high), THalf.Clamp(a.High, low, high));

    public static Twice<THalf, T> Abs(Twice<THalf, T> a) => new(THalf.Abs(a.Low), THalf.Abs(a.High));

    public static Twice<THalf, T> Exceeds(Twice<THalf, T> level, T limit) =>
        new(THalf.Exceeds(level.Low, limit), THalf.Exceeds(level.High, limit));

    public static T Total(Twice<THalf, T> a) => THalf.Total(a.Low + a.High);
}
