namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>Times a band and dense sweeps on ten years as whole runs, beside the tool that EARLIER_TOOL names.</summary>
/// <param name="tool">This build's <c>soilheat</c>.</param>
internal sealed class LargeSweeps(string tool) : IDisposable
{
    private const int Rounds = 3;

    private readonly RainyStation _station = new();

    public void Dispose() => _station.Dispose();

    /// <summary>Call it before the process is held to one core.</summary>
    public void OnTwoCores()
    {
        var sweep = Sweep(tool, "--plate-depth 0.08 --diffusivity 1e-7:2e-6:1000000:log --threads 2");
        var seconds = Timing.Best(rounds: 1, sweep)[0];
        Console.WriteLine($"A million diffusivities on ten years, two threads: {seconds:F1} s from start to finish.");
    }

    public void OnOneCore()
    {
        Compare("A band of 512 samples", "--plate-depth 0.07:0.09 --diffusivity 3e-7:6e-7 --samples 512");
        Compare("100,000 diffusivities", "--plate-depth 0.08 --diffusivity 1e-7:2e-6:100000:log");
    }

    private void Compare(string title, string design)
    {
        var earlier = Environment.GetEnvironmentVariable("EARLIER_TOOL");
        string[] tools = string.IsNullOrEmpty(earlier) ? [tool] : [tool, earlier];
        var seconds = Timing.Best(Rounds, Array.ConvertAll(tools, program => Sweep(program, design)));
        var line = $"{title} on ten years, one core: {seconds[0]:F2} s from start to finish.";
        if (seconds is [var now, var before])
        {
            line += $" The earlier tool takes {before:F2} s, {before / now:F1} times as long.";
        }

        Console.WriteLine(line);
    }

    private Action Sweep(string program, string design)
    {
        string[] scoring = ["--against", RainyStation.Reference, "--out", _station.PathOf("sweep.csv")];
        return () => Timing.Run(program, ["sweep", _station.File, .. design.Split(' '), .. scoring]);
    }
}
