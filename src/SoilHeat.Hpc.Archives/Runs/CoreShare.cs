using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>Runs jobs on a number of cores with one worker to spare, which computes while another waits for the disk.</summary>
internal static class CoreShare
{
    /// <param name="count">Of jobs.</param>
    /// <param name="cores">The most jobs that compute at once.</param>
    /// <param name="job">Takes its number, and a way to run a wait without holding its core.</param>
    /// <param name="cancellation">Stops the hand-out.</param>
    public static void For(int count, int cores, Action<int, Action<Action>> job, CancellationToken cancellation)
    {
        using var free = new SemaphoreSlim(cores);
        void Take() => free.Wait(CancellationToken.None);
        void Give() => free.Release();
        Workers.For(
            count,
            cores + 1,
            i => Between(Take, () => job(i, wait => Between(Give, wait, Take)), Give),
            cancellation
        );
    }

    private static void Between(Action before, Action work, Action after)
    {
        before();
        try
        {
            work();
        }
        finally
        {
            after();
        }
    }
}
