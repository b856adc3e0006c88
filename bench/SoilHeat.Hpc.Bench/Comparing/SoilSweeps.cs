using System.Text.Json;
using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Cli;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Bench.Comparing;

/// <summary>Times sweeps over the soil's settings on ten years, against the baseline's cost of one more set.</summary>
/// <param name="python">An interpreter that has SciPy.</param>
internal sealed class SoilSweeps(string python) : IDisposable
{
    private const int FewSets = 64;

    private static readonly string Baseline = Path.Join(AppContext.BaseDirectory, "fft_baseline.py");
    private static readonly SweepRange Porosity = new("porosity", 0.35, 0.55);
    private static readonly SweepRange SometimesSaturated = new("porosity", 0.25, 0.33);
    private static readonly SweepRange SometimesDry = new("water-offset", -0.12, -0.09);
    private static readonly SweepRange PlateDepth = new("plate-depth", 0.06, 0.1);
    private static readonly SweepRange Diffusivity = new("diffusivity", 2e-7, 8e-7);
    private static readonly FluxPlate Plate = new(0.005, 0.08, 0.8);
    private static readonly SiteSettings Given = RainyStation.Settings with { Diffusivity = 4e-7 };
    private static readonly SiteSettings Moisture = RainyStation.Settings with
    {
        DiffusivitySource = DiffusivitySource.Moisture,
    };

    private static readonly Case[] Cases =
    [
        new("moisture", Moisture, Porosity),
        new("moisture", Moisture, PlateDepth),
        new("--philip", Given with { Philip = Plate }, Porosity),
        new("--philip", Given with { Philip = Plate }, Diffusivity),
        new("--philip", Given with { Philip = Plate }, PlateDepth),
        new("--philip, moisture", Moisture with { Philip = Plate }, Porosity),
        new("calorimetric", Given with { Methods = ["calorimetric"] }, Porosity),
        new("half-order", Given with { Methods = ["half-order"] }, Porosity),
        new("half-order", Given with { Methods = ["half-order"] }, Diffusivity),
        new("half-order, moisture", Moisture with { Methods = ["half-order"] }, Porosity),
        new("tdec", Given with { Methods = ["tdec"] }, Porosity, MoreSets: 64),
        new(
            "half-order, water above the porosity",
            Given with
            {
                Methods = ["half-order"],
            },
            SometimesSaturated,
            MoreSets: 512
        ),
        new("moisture, sand that dries out", Moisture, SometimesDry, MoreSets: 512),
    ];

    private readonly RainyStation _station = new();

    public void Dispose() => _station.Dispose();

    public void OnOneCore()
    {
        var kernels = JsonSerializer.Deserialize<Dictionary<string, double>>(Timing.Run(python, Baseline))!;
        var baseline = kernels["sweep"];
        List<string[]> rows =
        [
            ["one more set, per step", "swept", "baseline", "soilheat", "ratio"],
        ];
        foreach (var sweep in Cases)
        {
            var ours = NanosecondsPerStep(sweep);
            rows.Add([sweep.Title, sweep.Range.Setting, $"{baseline:F1} ns", $"{ours:F2} ns", $"{baseline / ours:F1}"]);
        }

        Console.WriteLine(Terminal.Table([.. rows]));
    }

    // The difference of two sweeps leaves out what the sets share.
    private double NanosecondsPerStep(Case sweep)
    {
        var station = Station.Read([_station.File], sweep.Settings, RainyStation.Reference);
        var options = new SweepOptions
        {
            Against = Against.Reference,
            Engine = new() { Backend = Backend.SimdOn(1) },
            Threads = 1,
        };
        Action Of(int sets) => () => station.Sweep(SweepDesign.Grid(sweep.Range.InSteps(sets)), options);
        var seconds = Timing.Best(2, Of(FewSets), Of(FewSets + sweep.MoreSets));
        return (seconds[1] - seconds[0]) * 1e9 / sweep.MoreSets / station.Time.Count;
    }

    private sealed record Case(string Title, SiteSettings Settings, SweepRange Range, int MoreSets = 1024);
}
