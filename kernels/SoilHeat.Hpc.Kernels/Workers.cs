using System.Runtime.ExceptionServices;

namespace SoilHeat.Hpc.Kernels;

/// <summary>Hands out numbered jobs to threads, one at a time, so that uneven jobs still balance.</summary>
internal static class Workers
{
    /// <summary>The first failure stops the hand-out and is thrown as itself.</summary>
    public static void For(int count, int threads, Action<int> job, CancellationToken cancellation)
    {
        var next = -1;
        ExceptionDispatchInfo? failure = null;

        void Work()
        {
            try
            {
                for (
                    int index;
                    Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count;

                )
                {
                    cancellation.ThrowIfCancellationRequested();
                    job(index);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var helpers = new Task[Math.Max(0, Math.Min(threads, count) - 1)];
        for (var i = 0; i < helpers.Length; i++)
        {
            helpers[i] = Task.Run(Work, CancellationToken.None);
        }

        Work();
        Task.WaitAll(helpers, CancellationToken.None);
        failure?.Throw();
    }
}
