using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Testing;

/// <summary>The stand-in for NVIDIA's driver in tests/cuda-stand-in, compiled on first use.</summary>
internal static class CudaStandIn
{
    public const string Library = "libcuda.so.1";

    private static readonly Lazy<string> Built = new(Build);

    /// <summary>Whether this machine may have a real driver. Ask before loading the stand-in.</summary>
    public static bool HasRealDriver { get; } = !OperatingSystem.IsLinux() || NativeLibrary.TryLoad(Library, out _);

    /// <summary>The folder with its libraries. Where it cannot be built, the calling test is skipped.</summary>
    public static string Folder()
    {
        var why = WhyNot();
        if (why is not null)
        {
            Assert.True(Environment.GetEnvironmentVariable("SOILHEAT_REQUIRE_STAND_IN") is null, why);
            Assert.Skip(why);
        }

        return Built.Value;
    }

    private static string? WhyNot()
    {
        if (!OperatingSystem.IsLinux())
        {
            return "The CUDA stand-in runs only on Linux.";
        }

        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var hasCompiler = Array.Exists(folders, folder => File.Exists(Path.Join(folder, "cc")));
        return hasCompiler ? null : "The CUDA stand-in needs a C compiler, and there is no cc on the PATH.";
    }

    private static string Build()
    {
        var folder = Path.Join(AppContext.BaseDirectory, "cuda-stand-in");
        var start = new ProcessStartInfo("sh", [Repository.PathOf("tests/cuda-stand-in/build"), folder])
        {
            RedirectStandardError = true,
        };
        using var compiler = Process.Start(start)!;
        var errors = compiler.StandardError.ReadToEnd();
        compiler.WaitForExit();
        Assert.True(compiler.ExitCode == 0, errors);
        return folder;
    }
}
