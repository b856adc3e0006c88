namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>Forwards to <see cref="VectorMath"/> for callers that have yet to move.</summary>
internal static class Rows
{
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source) =>
        VectorMath.AddScaled(target, factor, source);
}
