using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Cli.Hardware;

/// <summary>
/// Has a large run's arrays lie in 2 MiB pages. Linux gives those on request, which the collector does not make, and
/// in a virtual machine the faults on small pages can take a quarter of a run. So regions of the large-object heap are
/// filled with one untouched array each, marked, and freed for the arrays to come. Nothing depends on its success.
/// </summary>
internal static class HugePages
{
    private const int RegionBytes = 32 << 20;
    private const int AnchorBytes = 150_000;
    private const int MostRegions = 32;
    private const int AdviseHugePages = 14;

    private static int _isPrepared;

    /// <param name="inputs">The files to be read. Small ones would not repay it.</param>
    /// <param name="threads">Each holds a site in memory.</param>
    public static void PrepareFor(IEnumerable<string> inputs, int threads)
    {
        if (!OperatingSystem.IsLinux() || !AreLarge(inputs) || Interlocked.Exchange(ref _isPrepared, 1) == 1)
        {
            return;
        }

        var affordable = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16 / RegionBytes;
        MarkRegions((int)Math.Min(affordable, Math.Min(threads + 2, MostRegions)));
        GC.Collect();
    }

    private static bool AreLarge(IEnumerable<string> inputs)
    {
        var bytes = 0L;
        foreach (var path in inputs)
        {
            bytes += File.Exists(path) ? new FileInfo(path).Length : 0;
        }

        return bytes > RegionBytes / 2;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MarkRegions(int count)
    {
        var fillers = new byte[count][];
        for (var i = 0; i < count; i++)
        {
            fillers[i] = GC.AllocateUninitializedArray<byte>(RegionBytes - 2 * AnchorBytes);
            var firstPage = Marshal.UnsafeAddrOfPinnedArrayElement(fillers[i], 0) & -Environment.SystemPageSize;
            _ = Advise(firstPage, fillers[i].Length, AdviseHugePages);

            // An array that stays at the region's end keeps the collector from handing the region back.
            GCHandle.Alloc(GC.AllocateUninitializedArray<byte>(AnchorBytes), GCHandleType.Pinned);
        }

        GC.KeepAlive(fillers);
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);
}
