using System.Numerics;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// Eight reals in an OpenCL vector, for a processor, whose compiler does not reliably find vectors by itself. ILGPU has
/// no vector types, so a kernel is compiled with the other real type standing for them, and
/// <see cref="VectorSource"/> then renames that type. It cannot run anywhere else.
/// </summary>
/// <typeparam name="TAlias">float for a kernel in doubles, and double for one in floats.</typeparam>
/// <typeparam name="T">The real type.</typeparam>
internal readonly record struct Octet<TAlias, T>(TAlias Lanes) : IPack<Octet<TAlias, T>, T>
    where TAlias : unmanaged, INumber<TAlias>
    where T : unmanaged, INumber<T>
{
    public static int Width => 8;

    public static Octet<TAlias, T> operator +(Octet<TAlias, T> a, Octet<TAlias, T> b) => new(a.Lanes + b.Lanes);

    public static Octet<TAlias, T> operator -(Octet<TAlias, T> a, Octet<TAlias, T> b) => new(a.Lanes - b.Lanes);

    public static Octet<TAlias, T> operator *(Octet<TAlias, T> a, Octet<TAlias, T> b) => new(a.Lanes * b.Lanes);

    public static Octet<TAlias, T> operator /(Octet<TAlias, T> a, Octet<TAlias, T> b) => new(a.Lanes / b.Lanes);

    public static Octet<TAlias, T> All(T value) => new(DeviceMath.Spread<T, TAlias>(value));

    public static Octet<TAlias, T> Fma(Octet<TAlias, T> a, Octet<TAlias, T> b, Octet<TAlias, T> c) =>
        new(DeviceMath.Fma(a.Lanes, b.Lanes, c.Lanes));

    public static Octet<TAlias, T> Clamp(Octet<TAlias, T> a, T low, T high) =>
        new(DeviceMath.Min(DeviceMath.Max(a.Lanes, All(low).Lanes), All(high).Lanes));

    public static Octet<TAlias, T> Abs(Octet<TAlias, T> a) => new(DeviceMath.Abs(a.Lanes));

    public static Octet<TAlias, T> Exceeds(Octet<TAlias, T> level, T limit) =>
        new(DeviceMath.Step(level.Lanes, All(limit).Lanes, All(default).Lanes, All(DeviceMath.Real<T>(1)).Lanes));

    public static T Total(Octet<TAlias, T> a) => DeviceMath.AddLanes<TAlias, T>(a.Lanes);
}
