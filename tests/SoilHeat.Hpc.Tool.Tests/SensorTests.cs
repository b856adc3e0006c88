using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Gaps, flags, screening, and the checks on what a plate column holds.</summary>
public sealed class SensorTests : Workspace
{
    [Fact]
    public void Flags_mark_warm_up_gaps_frost_and_the_end()
    {
        Write(
            "a.csv",
            AmeriFlux(
                ("G", n => n is 60 or 61 or (>= 100 and < 110) ? double.NaN : Plate(n)),
                ("TS_1_1_1", n => n == 150 ? 0 : 2)
            )
        );
        var table = Run($"process ~/a.csv {Soil} --out -").Table;

        // At Fo = 0.1125 each result looks ceil(0.15/Fo) = 2 steps ahead.
        var expected = Enumerable
            .Range(0, Steps)
            .Select(n =>
                n switch
                {
                    >= 100 and < 110 => double.NaN,
                    150 => 3,
                    < 48 or (>= 98 and < 120) or >= Steps - 2 => 2,
                    >= 58 and <= 61 => 1,
                    _ => 0,
                }
            );
        Assert.Equal(expected, table["G0_WBZ12_QC"]);
        Assert.Equal(expected.Select(double.IsNaN), table["G0_WBZ12"].Select(double.IsNaN));
    }

    [Fact]
    public void A_long_gap_and_an_impossible_value_leave_later_results_sound()
    {
        Write("whole.csv", AmeriFlux(..480, ("G", Plate)));
        Write("holed.csv", AmeriFlux(..480, ("G", n => n is >= 150 and < 250 ? double.NaN
                    : n == 140 ? -2e35
                    : Plate(n))));
        Near.Equal(
            Run($"process ~/whole.csv {Soil} --out -").Table["G0_WBZ12"].AsSpan(300),
            Run($"process ~/holed.csv {Soil} --out -").Table["G0_WBZ12"].AsSpan(300),
            0.1
        );
    }

    [Fact]
    public void Spikes_and_values_out_of_range_are_counted_and_bridged()
    {
        Write("a.csv", AmeriFlux(("G", n => n switch
                    {
                        70 => 250,
                        120 or 130 => 900,
                        _ => Plate(n),
                    })));
        var table = Echo("~/a.csv").Succeeds("1 spike", "2 values outside -250 to 400").Table;
        Near.Equal((Plate(69) + Plate(71)) / 2, table["G0_WBZ12"][70], 6e-4);
        Assert.Equal(1, table["G0_WBZ12_QC"][70]);
        Assert.Equal(250, Echo("~/a.csv --spike-limit 0").Table["G0_WBZ12"][70]);
    }

    [Theory]
    [InlineData("NETRAD", "net radiation")]
    [InlineData("FC", "afternoon")]
    public void An_upward_plate_is_noticed_and_can_be_turned(string other, string evidence)
    {
        Write("a.csv", AmeriFlux(("G", n => -Plate(n)), (other, n => 5 * Plate(n + 3))));
        Echo("~/a.csv").Succeeds(evidence, "--plate-sign up");
        var turned = Echo("~/a.csv --plate-sign up");
        Assert.Equal(Plates, turned.Table["G0_WBZ12"]);
        Assert.DoesNotContain("warning", turned.Error);
    }

    [Fact]
    public void Storage_within_the_plate_column_is_noticed_and_can_be_taken_off()
    {
        static double Storage(int n) => Math.Round(Plate(n + 12) / 2 + 9 * Math.Sin(n * n));
        Write("with.csv", AmeriFlux(("G_1_1_1", n => Plate(n) + Storage(n)), ("SG_1_1_1", Storage)));
        Write("without.csv", AmeriFlux(("G_1_1_1", Plate), ("SG_1_1_1", Storage)));
        Echo("~/with.csv").Succeeds("--minus-storage SG_1_1_1");
        Assert.Equal(Plates, Echo("~/with.csv --minus-storage SG_1_1_1").Table["G0_WBZ12"]);
        Assert.DoesNotContain("warning", Echo("~/without.csv").Error);
    }

    [Fact]
    public void Raw_plates_are_preferred_to_a_sum_with_storage()
    {
        Write("a.csv", AmeriFlux(("G_1_1_1", n => Plate(n) + 20), ("G_plate_1_1_1", Plate)));
        Assert.Equal(Plates, Echo("~/a.csv").Table["G0_WBZ12"]);
    }

    [Fact]
    public void Replicates_are_averaged_and_the_odd_one_is_left_out()
    {
        Write(
            "a.csv",
            AmeriFlux(("G_1_1_1", n => Plate(n) + 1), ("G_2_1_1", n => Plate(n) - 1), ("G_3_1_1", n => n % 3))
        );
        Near.Equal(Plates, Echo("~/a.csv").Succeeds("G_3_1_1 disagrees", "--plate").Table["G0_WBZ12"], 6e-4);
        Assert.Equal(Plates, Echo("~/a.csv --plate G_1_1_1,G_2_1_1").Table["G0_WBZ12"]);
    }

    [Fact]
    public void Measured_columns_are_preferred_and_filled_ones_carry_their_flags()
    {
        Write("both.csv", AmeriFlux(("G_PI_F_1_1_1", _ => 7), ("G_1_1_1", Plate)));
        Write("filled.csv", AmeriFlux(("G_F_MDS", Plate), ("G_F_MDS_QC", n => n == 99 ? 2 : 0)));
        Assert.Equal(Plates, Echo("~/both.csv").Table["G0_WBZ12"]);
        Assert.Equal([0, 1, 0], Echo("~/filled.csv").Table["G0_WBZ12_QC"][98..101]);
    }

    [Theory]
    [InlineData(0, 25)]
    [InlineData(273.15, 0.25)]
    public void Kelvin_and_fractions_give_the_same_storage(double zero, double water)
    {
        Write("a.csv", AmeriFlux(("G", _ => 0), ("TS", n => zero + 5 + 0.09 * n), ("SWC", _ => water)));
        var table = Run(
            "process ~/a.csv --method calorimetric --plate-depth 0.1 --soil-temperature TS@0.05 --porosity 0.5 --organic 0 "
                + "--out -"
        ).Table;

        // De Vries: 0.5 of minerals, 0.25 of water and 0.25 of air. The 0.1 m layer warms by 0.09 K in 1800 s.
        Near.Equal((0.5 * 2e6 + 0.25 * 4.186e6 + 0.25 * 1250) * 0.1 * 0.09 / 1800, table["G0_CALORIMETRIC"][100], 6e-4);
        Assert.Equal(0, table["G0_CALORIMETRIC_QC"][100]);
    }

    [Fact]
    public void Philips_correction_raises_a_plate_that_conducts_less_than_its_soil()
    {
        Write("a.csv", AmeriFlux());
        var ratio = 1 - 1.92 * (0.005 / 0.08) * (1 - 1.6 / 0.8);
        Near.Equal(
            [.. Plates.Select(value => value * ratio)],
            Echo("~/a.csv --philip 0.005,0.08,0.8 --conductivity 1.6").Table["G0_WBZ12"],
            6e-4
        );
    }

    [Fact]
    public void Inspect_shows_what_was_understood()
    {
        Write(
            "US-Xyz.csv",
            AmeriFlux(("G", n => n is >= 50 and < 56 ? double.NaN : Plate(n)), ("TS_1_1_1", _ => 280), ("FC", Plate))
        );
        var shown = Run($"inspect ~/US-Xyz.csv {Soil}").Succeeds().Output;
        Assert.Contains("US-Xyz: 192 steps of 30 min, 2024-06-11 00:00 to 2024-06-15 00:00", shown);
        Assert.Matches(@"G +plate +W/m² +96\.9% +1 +3 ", shown);
        Assert.Matches(@"TS_1_1_1 +soil temperature +K .* 6\.85 to 6\.85 °C", shown);
        Assert.Contains("Usable methods: wbz12, wbz12-s, leuning\n", shown);
    }
}
