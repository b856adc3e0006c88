namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// One thread's means of working out mixtures of one <see cref="SharedSeries"/>, a stretch at a time.
/// </summary>
internal interface IMixer : IDisposable
{
    /// <summary>Moves to a stretch of at most <see cref="StagedRows{TReal}.Stretch"/> steps.</summary>
    void MoveTo(int start, int count);

    /// <summary>Writes a set's values in this stretch.</summary>
    void Write(Mixture set, Span<double> output);

    /// <summary>A set's sums in this stretch, against the target that the mixer was made with.</summary>
    ScoreSums Score(Mixture set);
}
