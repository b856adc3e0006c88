using System.Globalization;
using System.Text.RegularExpressions;
using static SoilHeat.Hpc.Tool.Tests.WaveStation;

namespace SoilHeat.Hpc.Tool.Tests;

public sealed class ProfileFitTests : Workspace
{
    private const string Usual = $"--plate-depth 0.08 {Thermometers}";

    public static TheoryData<string, string> OneFault
    {
        get
        {
            var cases = new TheoryData<string, string>();
            foreach (var column in new WaveStation().Columns.Keys)
            {
                foreach (var fault in (string[])["misplaced", "noise", "late", "upside down"])
                {
                    cases.Add(column, fault);
                }
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(OneFault))]
    public void One_bad_sensor_does_not_move_the_fit(string column, string fault)
    {
        var station = new WaveStation();
        var sound = station.Columns[column];
        var random = new Random(1);
        station.Columns[column] = fault switch
        {
            "misplaced" => column == "G" ? Plate(0.16) : Thermometer(column == "T20" ? 0.06 : 0.17),
            "noise" => _ => 15 + random.NextDouble(),
            "late" => n => sound(n - 12),
            _ => n => 30 - sound(n),
        };
        AssertFits(station, Usual, 0.03);
    }

    [Fact]
    public void A_close_pair_is_far_off_where_the_profile_is_not()
    {
        var station = new WaveStation { Columns = { ["T2"] = Thermometer(0.028), ["T5"] = Thermometer(0.043) } };
        var whole = Process(station, Usual).Succeeds();
        var interval = Regex.Match(whole.Error, @"interval (\S+) to ([^;]+);").Groups;
        Assert.InRange(ExactWave.Diffusivity, Number(interval[1]), Number(interval[2]));
        Near.Equal(ExactWave.Diffusivity, Fitted(whole), 0.1 * ExactWave.Diffusivity);

        // Half the stated distance looks like four times the diffusivity.
        var pair = Process(station, Usual + " --fit-depths 0.02,0.05").Succeeds("r²", "The whole profile gives");
        Near.Equal(4 * ExactWave.Diffusivity, Fitted(pair), 0.1 * ExactWave.Diffusivity);
    }

    [Fact]
    public void Offsets_gains_short_gaps_and_a_frozen_spell_do_no_harm()
    {
        var station = new WaveStation { Columns = { ["G"] = Plate(0.08, 0.7), ["T10"] = Thermometer(0.1, 17) } };
        var top = station.Columns["T2"];
        station.Columns["T2"] = n => n < 100 ? -0.2 - 0.001 * n : top(n);
        station.Columns["T5"] = n => n % 17 == 3 ? double.NaN : Thermometer(0.05)(n);
        AssertFits(station, Usual, 0.01);
    }

    [Fact]
    public void One_thermometer_and_a_plate_are_enough() =>
        AssertFits(new(), "--plate-depth 0.08 --soil-temperature T2@0.02", 0.01);

    [Fact]
    public void Plates_at_two_depths_are_fitted_directly_whatever_their_gains()
    {
        var station = new WaveStation { Columns = { ["G"] = Plate(0.05, 0.8), ["DEEP"] = Plate(0.1, 1.1) } };
        const string Plates = "--plate G@0.05,DEEP@0.1";
        AssertFits(station, Plates, 0.01);

        // These thermometers alone would give 21% more.
        AssertFits(station, $"{Plates} --soil-temperature T2@0.022,T5@0.055,T10@0.11", 0.01);
    }

    [Fact]
    public void Thermometers_overrule_a_pair_of_plates_that_is_far_off()
    {
        var station = new WaveStation { Columns = { ["G"] = Plate(0.05), ["DEEP"] = Plate(0.075) } };
        var run = Process(station, $"--plate G@0.05,DEEP@0.1 {Thermometers}").Succeeds("thermometers contradict");
        Near.Equal(ExactWave.Diffusivity, Fitted(run), 0.2 * ExactWave.Diffusivity);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--fit-depths 0.02,0.1")]
    public void A_refusal_gives_its_cause(string option)
    {
        void Refuses(WaveStation station, string cause) =>
            Assert.DoesNotContain("NaN", Process(station, $"{Usual} {option}").Fails(cause).Error);

        Refuses(new() { Steps = 100 }, "too short");
        Refuses(new() { Columns = { ["T2"] = Thermometer(0.02, -10) } }, "frozen");

        var gappy = new WaveStation();
        var still = new WaveStation();
        var random = new Random(1);
        foreach (var (name, values) in new WaveStation().Columns)
        {
            gappy.Columns[name] = n => n % 48 < 24 ? double.NaN : values(n);
            still.Columns[name] = _ => 5 + 0.01 * random.NextDouble();
        }

        Refuses(gappy, "gap");
        Refuses(still, "daily wave");
    }

    [Fact]
    public void Depths_in_the_wrong_order_are_refused() =>
        Process(new(), "--plate-depth 0.08 --soil-temperature T2@0.2,T5@0.1,T10@0.05,T20@0.02")
            .Fails("do not match their stated depths");

    [Fact]
    public void A_sweep_over_the_plates_depth_fits_as_a_run_does()
    {
        const string Station = "samples/field/field_depth2.csv";
        const string Field = $"{Station} --config samples/field.toml";
        var swept = Run($"sweep {Field} --plate-depth 0.07,0.09 --against TRUE_G0 --out -").Table;
        var result = Run($"process {Field} --plate-depth 0.09 --out -").Table;
        var misses = result["G0_WBZ12"].Zip(Table.Of(Station)["TRUE_G0"], (found, truth) => found - truth);
        var scored = misses.Zip(result["G0_WBZ12_QC"]).Where(step => step.Second == 0);
        Near.Equal(Math.Sqrt(scored.Average(step => step.First * step.First)), swept["rmse"][1], 0.01);
    }

    private static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);

    private static double Fitted(ToolRun run) => Number(Regex.Match(run.Error, @"m is (\S+) m²/s").Groups[1]);

    private void AssertFits(WaveStation station, string options, double share) =>
        Near.Equal(ExactWave.Diffusivity, Fitted(Process(station, options).Succeeds()), share * ExactWave.Diffusivity);

    private ToolRun Process(WaveStation station, string options)
    {
        Write("wave.csv", station.ToString());
        return Run($"process ~/wave.csv --diffusivity auto {options} --out -");
    }
}
