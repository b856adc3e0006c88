using System.Diagnostics;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>Shortest times, as the baseline takes them: other load on the machine only ever adds.</summary>
internal static class Timing
{
    /// <summary>Seconds for each job. They take turns, so that a slow spell of the machine falls on all.</summary>
    public static double[] Best(int rounds, params Action[] jobs) => Best(rounds, jobs, prepare: null);

    /// <summary>The same for jobs that write files. None waits for the disk to take what another left unwritten.</summary>
    public static double[] BestOnDisk(int rounds, params Action[] jobs) => Best(rounds, jobs, () => Run("sync"));

    /// <summary>The same, with a step before each job that is not timed.</summary>
    public static double[] Best(int rounds, Action[] jobs, Action? prepare)
    {
        var best = Array.ConvertAll(jobs, _ => double.MaxValue);
        for (var round = 0; round < rounds; round++)
        {
            foreach (var (i, job) in jobs.Index())
            {
                prepare?.Invoke();
                var started = Stopwatch.GetTimestamp();
                job();
                best[i] = Math.Min(best[i], Stopwatch.GetElapsedTime(started).TotalSeconds);
            }
        }

        return best;
    }

    /// <summary>Runs a program to its end, and gives its standard output.</summary>
    public static string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var child = Process.Start(start)!;
        var (messages, output) = (child.StandardError.ReadToEndAsync(), child.StandardOutput.ReadToEnd());
        child.WaitForExit();
        return child.ExitCode == 0 ? output : throw new IOException($"{program} failed:\n{messages.Result}");
    }

    /// <summary>From here on, keeps this thread and the programs that it starts on one core.</summary>
    public static void StayOnOneCore()
    {
        using var self = Process.GetCurrentProcess();
        if (OperatingSystem.IsLinux() || OperatingSystem.IsWindows())
        {
            self.ProcessorAffinity &= -self.ProcessorAffinity;
            return;
        }

        throw new PlatformNotSupportedException("Comparing one core with one core needs Linux or Windows.");
    }
}
