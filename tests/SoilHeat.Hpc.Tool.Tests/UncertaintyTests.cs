using SoilHeat.Hpc.Archives;
using static SoilHeat.Hpc.Tool.Tests.WaveStation;

namespace SoilHeat.Hpc.Tool.Tests;

public sealed class UncertaintyTests : Workspace
{
    private const string AllKnown = "--plate-depth-sd 0 --plate-gain-sd 0 --diffusivity-sd 0 --heat-capacity-sd 0";

    private static readonly SiteSettings OnWave = new()
    {
        PlateDepthMetres = 0.08,
        Diffusivity = ExactWave.Diffusivity,
        HeatCapacity = ExactWave.Capacity,
        SoilTemperature = [new("T2", 0.02), new("T5", 0.05), new("T10", 0.1)],
        Uncertainty = true,
    };

    // √2·λ/D for each kelvin of amplitude, and 1/√2 from amplitude to root mean square.
    private static readonly double SurfaceRms = Swing * ExactWave.Conductivity / ExactWave.Damping;

    [Theory]
    [InlineData("wbz12", "G0_WBZ12")]
    [InlineData("calorimetric", "G0_CALORIMETRIC")]
    [InlineData("simple-measurement", "G0_SIMPLE_MEASUREMENT")]
    public void The_deviation_covers_the_truth_and_is_not_far_too_wide(string method, string column)
    {
        void AssertHonest(string folder, string options)
        {
            var steps = new List<(double Miss, double Deviation)>();
            foreach (var path in Directory.GetFiles(Repository.PathOf($"samples/{folder}"), "*.csv"))
            {
                var result = Run($"process --method {method} --uncertainty {options} --out -", path).Table;
                var misses = result[column].Zip(Table.Of(path)["TRUE_G0"], (found, truth) => found - truth);
                steps.AddRange(misses.Zip(result[column + "_SD"]).Skip(96).SkipLast(48));
            }

            Assert.InRange(steps.Average(step => Math.Abs(step.Miss) <= 1.645 * step.Deviation ? 1.0 : 0), 0.8, 0.98);
            var ratio = steps.Sum(step => step.Deviation * step.Deviation) / steps.Sum(step => step.Miss * step.Miss);
            Assert.InRange(Math.Sqrt(ratio), 0.7, 1.7);
        }

        AssertHonest("field", "--config samples/field.toml");
        AssertHonest("stations", $"{Config} {AllKnown}");
    }

    [Fact]
    public void The_recursions_terms_are_those_of_the_closed_form()
    {
        // G0 is the plate times exp((1 + i)·z/D), so a metre of depth changes it by √2/D of itself.
        var perMetre = Math.Sqrt(2) / ExactWave.Damping * SurfaceRms;
        var uncertainty = Of(new(), OnWave);
        AssertTerm(uncertainty, ErrorSource.PlateDepth, 0.01 * perMetre);
        AssertTerm(uncertainty, ErrorSource.Diffusivity, 0.08 * 0.25 / 2 * perMetre);
        AssertTerm(uncertainty, ErrorSource.PlateGain, 0.1 * SurfaceRms);
        Assert.Equal(ErrorSource.PlateDepth, uncertainty.Terms[0].Source);
        Near.Equal(Math.Sqrt(uncertainty.StandardDeviation.Average(sd => sd * sd)), uncertainty.RootMeanSquare, 1e-9);
    }

    [Fact]
    public void The_calorimetric_terms_are_those_of_the_closed_form()
    {
        var lag = 0.08 / ExactWave.Damping;
        var stored = System.Numerics.Complex.Abs(1 - System.Numerics.Complex.Exp(new(-lag, -lag))) * SurfaceRms;
        var uncertainty = Of(new(), OnWave with { Methods = ["calorimetric"], HeatCapacitySd = 0.2 });
        AssertTerm(uncertainty, ErrorSource.HeatCapacity, 0.2 * stored);
        AssertTerm(uncertainty, ErrorSource.PlateGain, 0.1 * Math.Exp(-lag) * SurfaceRms);

        // The layer that a deeper plate adds is nearest to the thermometer at 0.1 m.
        var warming = ExactWave.Omega * Swing * Math.Exp(-0.1 / ExactWave.Damping) / Math.Sqrt(2);
        AssertTerm(uncertainty, ErrorSource.PlateDepth, 0.01 * ExactWave.Capacity * warming);
    }

    [Fact]
    public void Replicates_give_the_gains_spread_unless_it_is_set()
    {
        var station = new WaveStation { Columns = { ["LOW"] = Plate(0.08, 0.8), ["HIGH"] = Plate(0.08, 1.2) } };
        var three = OnWave with { Plates = ["G", "LOW", "HIGH"] };
        AssertTerm(Of(station, three), ErrorSource.PlateGain, 0.2 * SurfaceRms);
        AssertTerm(Of(station, three with { PlateGainSd = 0.05 }), ErrorSource.PlateGain, 0.05 * SurfaceRms);
    }

    [Fact]
    public void Columns_are_added_at_the_end_and_are_missing_with_the_flux()
    {
        var station = new WaveStation { Columns = { ["G"] = n => n is > 200 and < 260 ? double.NaN : Plate(0.08)(n) } };
        Write("wave.csv", station.ToString());
        var call = $"process ~/wave.csv {Soil} --method wbz12,leuning --out -";
        var plain = Run(call).Table;
        var table = Run(call + " --uncertainty").Succeeds("no standard deviation for leuning").Table;
        Assert.Equal([.. plain.Names, "G0_WBZ12_SD"], table.Names);
        Assert.Equal(plain["G0_WBZ12"], table["G0_WBZ12"]);
        Assert.Contains(double.NaN, table["G0_WBZ12"]);
        Assert.Equal(table["G0_WBZ12"].Select(double.IsNaN), table["G0_WBZ12_SD"].Select(double.IsNaN));
    }

    [Fact]
    public void The_summary_names_the_dominant_term_also_when_up_to_date()
    {
        Write("in/north.csv", new WaveStation().ToString());
        Write("in/south.csv", new WaveStation().ToString());
        Write("sites.toml", "[sites.north]\n[sites.south]\nuncertainty = true\nplate-gain-sd = 0.3\n");
        var call = $"process ~/in {Soil} --config ~/sites.toml --out ~/out";
        Run(call).Succeeds();
        var first = Read("out/summary.csv");
        Assert.Equal(["", "plate gain"], new Table(first).Texts("sd_dominant"));
        Run(call).Succeeds("up to date");
        Assert.Equal(first, Read("out/summary.csv"));
    }

    [Fact]
    public void A_percentage_for_a_share_is_a_wrong_call() =>
        Run($"process {Moist} {Soil} --uncertainty --plate-gain-sd 10 --out -").IsWrongCall("For 10%, give 0.1");

    // The look-ahead's smoothing and the first day's settling cost a few percent.
    private static void AssertTerm(FluxUncertainty uncertainty, ErrorSource source, double expected) =>
        Near.Equal(expected, uncertainty.Terms.Single(term => term.Source == source).RootMeanSquare, 0.05 * expected);

    private FluxUncertainty Of(WaveStation station, SiteSettings settings)
    {
        Write("wave.csv", station.ToString());
        return Station.Read([PathOf("wave.csv")], settings).Process().Methods[0].Uncertainty!;
    }
}
