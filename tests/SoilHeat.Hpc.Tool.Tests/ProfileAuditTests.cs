using SoilHeat.Hpc.Archives;
using static SoilHeat.Hpc.Tool.Tests.WaveStation;

namespace SoilHeat.Hpc.Tool.Tests;

public sealed class ProfileAuditTests : Workspace
{
    private const string Usual = $"--plate-depth 0.08 {Thermometers} --heat-capacity 2.25e6";

    private static readonly double[] Depths = [0.02, 0.05, 0.1, 0.2, 0.4, 0.6];

    [Theory]
    [InlineData("stations/uniform_dry", "")]
    [InlineData("stations/uniform_moist", "")]
    [InlineData("stations/wetting_drying", "")]
    [InlineData("field/field_clean", "")]
    [InlineData("field/field_gain", "plate-gain G_1_1_1")]
    [InlineData("field/field_depth2", "misplaced TS_1_2_1, misplaced G_1_1_1")]
    public void The_audit_names_the_faulty_sensors_and_no_others(string file, string expected)
    {
        Sensor[] Profile(string kind) => [.. Depths.Select((depth, i) => new Sensor($"{kind}_1_{i + 1}_1", depth))];
        var settings = new SiteSettings
        {
            Methods = ["calorimetric"],
            PlateDepthMetres = 0.08,
            SoilTemperature = Profile("TS"),
            SoilWater = Profile("SWC"),
        };
        var station = Station.Read([Repository.PathOf($"samples/{file}.csv")], settings);
        var found = station.Findings.Where(one => one.Check is "misplaced" or "plate-gain" or "thermometer-offset");
        Assert.Equal(expected, string.Join(", ", found.Select(one => $"{one.Check} {one.Column}")));
    }

    [Fact]
    public void Inspect_gives_each_sensors_true_depth_offset_and_gain()
    {
        var station = new WaveStation
        {
            Columns =
            {
                ["G"] = Plate(0.08, 0.7),
                ["T5"] = Thermometer(0.11),
                ["T10"] = Thermometer(0.1, 17),
            },
        };
        var text = Run($"inspect {Saved(station)} {Usual}").Succeeds().Output;
        Assert.Contains("T5 is stated at 0.05 m and behaves as at 0.110.", text);
        Assert.Contains("T10 reads 2.0 K above", text);
        Assert.Contains("G reads 70% of", text);
        Assert.Matches(@"T20 +0\.200 +0\.200 +0\.00 +-", text);
    }

    [Fact]
    public void A_finding_changes_no_result()
    {
        var call = $"process {Saved(new() { Columns = { ["G"] = Plate(0.11) } })} {Usual} --diffusivity 4e-7 --out -";
        var unaudited = Run(call + " --skip-checks misplaced").Succeeds();
        Assert.DoesNotContain("behaves", unaudited.Error);
        Assert.Equal(unaudited.Output, Run(call).Succeeds("warning: G is stated at 0.08 m and behaves as at").Output);
    }

    [Fact]
    public void Three_sensors_show_that_one_is_misplaced()
    {
        var call = $"inspect {Saved(new())} --soil-temperature T2@0.02,T10@0.1 --plate-depth";
        Assert.DoesNotContain("warning", Run($"{call} 0.08").Output);
        Assert.Contains("warning: The daily waves of T2, T10, G do not fit", Run($"{call} 0.05").Output);
    }

    [Fact]
    public void A_swept_plate_depth_is_not_taken_for_a_stated_one()
    {
        var call = $"sweep {Saved(new())} {Thermometers} --diffusivity 3e-7,4e-7 --out - --plate-depth";
        Run($"{call} 0.05").Succeeds("G is stated at 0.05 m");
        Assert.DoesNotContain("is stated at", Run($"{call} 0.05,0.08").Succeeds().Error);
    }

    [Fact]
    public void A_thermometer_without_the_wave_is_named()
    {
        var random = new Random(1);
        var station = new WaveStation { Columns = { ["T5"] = _ => 15 + random.NextDouble() } };
        Assert.Contains("T5 does not follow the daily wave", Run($"inspect {Saved(station)} {Usual}").Output);
    }

    // An offset of 1 K over 2 cm at 0.9 W/m/K is 45 W/m², and tdec's last layer takes it the same way.
    [Theory]
    [InlineData("gradient", Thermometers, true)]
    [InlineData("gradient", Thermometers, false)]
    [InlineData("tdec", "--soil-temperature T2@0.02", true)]
    public void An_offset_that_dominates_a_result_is_a_warning(string method, string sensors, bool hasPlate)
    {
        string Messages(double offset)
        {
            var station = new WaveStation { Columns = { ["T0"] = Thermometer(0, 15 + offset) } };
            station.Columns["SWC"] = n => 25 - 0.001 * n;
            if (!hasPlate)
            {
                station.Columns.Remove("G");
            }

            var call = $"process {Saved(station)} {sensors},T0@0 --method {method} --conductivity 0.9 --out -";
            return Run(call).Succeeds().Error;
        }

        Assert.DoesNotContain("offset", Messages(0));
        Assert.Matches($"warning: {method} averages -(4[45]|5[01]) W/m²", Messages(-1));
    }

    private string Saved(WaveStation station)
    {
        Write("wave.csv", station.ToString());
        return "~/wave.csv";
    }
}
