using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>What a sweep of one period is given.</summary>
/// <param name="Data">The period.</param>
/// <param name="Design">The sets.</param>
/// <param name="Options">The engine and the threads.</param>
/// <param name="Known">What the sets are compared with.</param>
/// <param name="Cancellation">Stops it.</param>
internal sealed record SweepJob(
    SiteData Data,
    SweepDesign Design,
    SweepOptions Options,
    ScoreTarget Known,
    CancellationToken Cancellation
)
{
    /// <summary>For work that already has a thread to itself, such as a shared series. It uses no device.</summary>
    public EngineOptions OneThread { get; } =
        Options.Engine with
        {
            Backend = Options.Engine.Backend is IDevice ? Backend.SimdOn(1) : Options.Engine.Backend.OnAtMost(1),
        };

    /// <summary>For a kernel that shares its work out itself.</summary>
    public Backend Backend { get; } = Options.Engine.Backend.OnAtMost(Options.Threads);

    public MethodInput Input(int set) => new(Data, Design.Apply(Data.Settings, set), OneThread, Cancellation);
}
