using System.Diagnostics;
using SoilHeat.Hpc.Cli;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>The tool, in a process of its own, on the stand-in for NVIDIA's driver with a fault staged.</summary>
public sealed class CudaTests : Workspace
{
    private const string Process = $"process {Moist} {Soil} --backend cuda --out ~/g0.csv";
    private const string Sweep =
        $"sweep {Moist} {Config} --diffusivity moisture --porosity 0.4:0.5 --samples 8 --backend cuda --out ~/s.csv";

    // Large enough for auto to try a GPU. Its column is absent, so the run ends as soon as the choice is made.
    private const string LargeSweep =
        $"sweep {Moist} {Config} --method tdec --porosity 0.4:0.5:100000 --threads 1 --against NONE --out ~/sweep.csv";

    [Theory]
    [InlineData("busy", Process, 2, "busy or unavailable")]
    [InlineData("full", Sweep, 1, "out of memory")]
    [InlineData("launch:2", Process, 1, "launch timed out")]
    [InlineData("launch:6", Sweep, 1, "launch timed out")]
    public void A_failing_card_is_named_and_leaves_no_file(string fault, string call, int exit, string cause)
    {
        var run = OnStandIn(call, fault);
        Assert.Equal(exit, run.Exit);
        Assert.Matches($"error: The cuda device failed: .*{cause}", run.Error);
        Assert.Empty(Snapshot());
    }

    [Theory]
    [InlineData("busy", "since the GPU cannot be used. .*busy or unavailable")]
    [InlineData("launch:2", "since the GPU cannot be used. .*launch timed out")]
    [InlineData("", "since cuda device 0, CUDA stand-in .* ran a trial at 0")]
    public void Auto_goes_on_with_SIMD_and_says_why(string fault, string reason)
    {
        var run = OnStandIn(LargeSweep, fault).Fails("NONE");
        Assert.Matches($"backend: simd .*{reason}", run.Error);
    }

    [Fact]
    public void Under_WSL2_the_driver_is_found_in_its_own_folder()
    {
        var run = UnderWsl(Process, hasCard: true).Succeeds("backend: cuda device 0, CUDA stand-in");
        Assert.DoesNotContain("had no part", run.Error);
        var expected = Run($"process {Moist} {Soil} --out -").Table["G0_WBZ12"];
        Near.Equal(expected, new Table(Read("g0.csv"))["G0_WBZ12"], 0.0011);
    }

    [Fact]
    public void Under_WSL2_without_a_card_the_devices_are_listed() =>
        Assert.Contains("libcuda.so.1 is not installed", UnderWsl("devices", hasCard: false).Succeeds().Output);

    private ToolRun OnStandIn(string call, string fault) =>
        Spawn(call, new() { ["LD_LIBRARY_PATH"] = CudaStandIn.Folder(), ["STAND_IN_FAULT"] = fault });

    private ToolRun UnderWsl(string call, bool hasCard)
    {
        var built = CudaStandIn.Folder();
        Assert.SkipWhen(CudaStandIn.HasRealDriver, "NVIDIA's own driver would be found first.");
        Write("wsl/version", "Linux version 5.15.153.1-microsoft-standard-WSL2");
        if (hasCard)
        {
            File.Copy(Path.Join(built, CudaStandIn.Library), PathOf($"wsl/{CudaStandIn.Library}"));
        }

        return Spawn(call, new() { ["LD_PRELOAD"] = Path.Join(built, "wsl.so"), ["STAND_IN_WSL"] = PathOf("wsl") });
    }

    private ToolRun Spawn(string call, Dictionary<string, string> environment)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Terminal).Assembly.Location, .. Words(call)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        using var tool = System.Diagnostics.Process.Start(start)!;
        var output = tool.StandardOutput.ReadToEndAsync();
        var error = tool.StandardError.ReadToEnd();
        tool.WaitForExit();
        Assert.DoesNotMatch(@"Exception|\n +at ", error);
        return new(tool.ExitCode, output.Result, error);
    }
}
