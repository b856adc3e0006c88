using System.Numerics;
using System.Runtime.Intrinsics;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>The inner loops at one vector width.</summary>
internal abstract unsafe class Loops
{
    /// <summary>The widest that this processor runs at full speed.</summary>
    public static Loops Best { get; } = Vector512.IsHardwareAccelerated ? Wide() : Native();

    public abstract int Width { get; }

    public static Loops Native() => new At<Vector<double>, NativeLanes>();

    public static Loops Wide() => new At<Vector512<double>, WideLanes>();

    public abstract void Advance(BlockTables tables, double* state, double* input, double* output, int blocks);

    public abstract void ApplyTaps(double[] taps, double baseline, double* input, double* output, int blocks);

    public abstract void Blend(double* columns, int stride, double[] weights, double* output, int count);

    public abstract ScoreSums Score(double* output, ScoreTarget target, int delay, int start, int count);

    public abstract void Wave(WavePlan plan, double* times, double* output, int count);

    private sealed class At<T, TLanes> : Loops
        where T : unmanaged
        where TLanes : ILanes<T>
    {
        public override int Width => TLanes.Width;

        public override void Advance(BlockTables tables, double* state, double* input, double* output, int blocks) =>
            BlockLoop<T, TLanes>.Advance(tables, state, input, output, blocks);

        public override void ApplyTaps(double[] taps, double baseline, double* input, double* output, int blocks) =>
            BlockLoop<T, TLanes>.ApplyTaps(taps, baseline, input, output, blocks);

        public override void Blend(double* columns, int stride, double[] weights, double* output, int count) =>
            Products<T, TLanes>.Blend(columns, stride, weights, output, count);

        public override ScoreSums Score(double* output, ScoreTarget target, int delay, int start, int count) =>
            ScoreLoop<T, TLanes>.Sum(output, target, delay, start, count);

        public override void Wave(WavePlan plan, double* times, double* output, int count) =>
            WaveLoop<T, TLanes>.Run(plan, times, output, count);
    }
}
