namespace SoilHeat.Hpc.Kernels;

/// <summary>What a <see cref="Backend"/> with memory of its own has beyond the kernels.</summary>
internal interface IDevice
{
    /// <summary>Whether a kernel has run through this backend, or through one that was made from it.</summary>
    bool HasLaunched { get; }

    /// <summary>The same device, with a <see cref="HasLaunched"/> that starts false.</summary>
    Backend Watched();

    /// <summary>
    /// Adds the sets to the histogram's pass without sending their outputs back. Progress is the number of sets just
    /// finished.
    /// </summary>
    void Tally(
        SharedSeries shared,
        Mixture[] sets,
        StepHistogram histogram,
        Action<int>? progress,
        CancellationToken cancellation
    );

    /// <summary>The same for columns.</summary>
    void Tally(
        ColumnPlan plan,
        ColumnSet[] sets,
        StepHistogram histogram,
        Action<int>? progress,
        CancellationToken cancellation
    );
}
