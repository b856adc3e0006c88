using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Runs;

/// <summary>
/// Runs jobs on a number of cores with one worker to spare, which computes while another waits for the disk.
/// </summary>
internal static class CoreShare
{
    /// <param name="count">Of jobs.</param>
    /// <param name="cores">The most jobs that compute at once.</param>
    /// <param name="job">Takes its number, and a way to run a wait without holding its core.</param>
    /// <param name="cancellation">Stops the hand-out.</param>
    public static void For(int count, int cores, Action<int, Action<Action>> job, CancellationToken cancellation)
    {
        using var freeCores = new SemaphoreSlim(cores);

        void WithoutCore(Action wait)
        {
            freeCores.Release();
            try
            {
                wait();
            }
            finally
            {
                freeCores.Wait(CancellationToken.None);
            }
        }

        void WithCore(int index)
        {
            freeCores.Wait(CancellationToken.None);
            try
            {
                job(index, WithoutCore);
            }
            finally
            {
                freeCores.Release();
            }
        }

        Workers.For(count, cores + 1, WithCore, cancellation);
    }
}
