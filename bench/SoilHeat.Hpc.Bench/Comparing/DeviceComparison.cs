using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Cli;
using SoilHeat.Hpc.Cli.Hardware;
using SoilHeat.Hpc.Kernels;
using static SoilHeat.Hpc.Bench.MadeUpArchive;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>Times each OpenCL and CUDA device against SIMD on all cores.</summary>
internal static class DeviceComparison
{
    private const int Sets = 2000;
    private const int Series = 512;

    private static readonly SweepRange Porosity = new("porosity", 0.35, 0.55);
    private static readonly SiteSettings Sensors = RainyStation.Settings;

    private static readonly Case[] Cases =
    [
        new("constant diffusivity", Sensors with { Diffusivity = 4e-7 }, new("diffusivity", 1e-7, 2e-6), Rounds: 8),
        new("moisture", Sensors with { DiffusivitySource = DiffusivitySource.Moisture }, Porosity, Rounds: 4),
        new("tdec", Sensors with { Methods = ["tdec"] }, Porosity, Rounds: 1),
    ];

    public static void Print(string tool)
    {
        using var rainy = new RainyStation();
        foreach (var name in Backends.Names.Where(name => Backends.Get(name).Name is "opencl" or "cuda"))
        {
            var device = Backends.Get(name);
            List<string[]> rows =
            [
                ["job", "simd", name, "ratio"],
                .. Cases.Select(sweep => Sweep(rainy, sweep, device)),
                Row($"{Series} site-years in a batch", Timing.Best(10, Batch(Backend.Simd), Batch(device))),
                Row(
                    "the first sweep, start to finish",
                    Timing.Best(2, WholeRun(tool, rainy, "simd"), WholeRun(tool, rainy, device.Name))
                ),
            ];
            Console.WriteLine(Terminal.Table([.. rows]));
        }
    }

    private static string[] Row(string job, double[] seconds) =>
        [job, $"{seconds[0]:F2} s", $"{seconds[1]:F2} s", $"{seconds[1] / seconds[0]:F1}"];

    private static string[] Sweep(RainyStation rainy, Case sweep, Backend device)
    {
        var station = Station.Read([rainy.File], sweep.Settings, RainyStation.Reference);
        Action On(Backend backend, int sets)
        {
            var options = new SweepOptions
            {
                Against = Against.Reference,
                Engine = new() { Backend = backend },
            };
            return () => station.Sweep(SweepDesign.Grid(sweep.Range.InSteps(sets)), options);
        }

        // The kernels compile in the first run.
        On(device, 16)();
        return Row($"{Sets} sets, {sweep.Title}", Timing.Best(sweep.Rounds, On(Backend.Simd, Sets), On(device, Sets)));
    }

    private static Action Batch(Backend backend)
    {
        var input = TestKernel.Signal(Series * Year);
        var output = new double[input.Length];
        var options = new EngineOptions { Backend = backend, MaxSamples = Year };
        var step = TimeSpan.FromMinutes(30);
        return () => ConductionPlan.SurfaceFlux(0.08, 4e-7, step, options: options).RunBatch(input, output, Series);
    }

    private static Action WholeRun(string tool, RainyStation rainy, string backend)
    {
        string[] design = ["--plate-depth", "0.08", "--diffusivity", $"1e-7:2e-6:{Sets}"];
        string[] scoring = ["--against", RainyStation.Reference, "--out", rainy.PathOf("sweep.csv")];
        return () => Timing.Run(tool, ["sweep", rainy.File, .. design, .. scoring, "--backend", backend]);
    }

    private sealed record Case(string Title, SiteSettings Settings, SweepRange Range, int Rounds);
}
