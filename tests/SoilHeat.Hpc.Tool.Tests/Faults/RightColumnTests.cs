using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>Which column is the plate, and which file counts.</summary>
public sealed class RightColumnTests : Workspace
{
    private static double Wrong(int n) => Math.Round(Plate(n - 3) / 2 + 11, 3);

    [Theory]
    [InlineData("G", "G_1_1_1")]
    [InlineData("G_1_1_1", "G")]
    public void A_renamed_plate_is_one_plate(string first, string second)
    {
        Write("in/XX-Abc_a.csv", AmeriFlux(..96, (first, Plate)));
        Write("in/XX-Abc_b.csv", AmeriFlux(96..Steps, (second, Plate)));
        Assert.Equal(Plates, Echo("~/in").Succeeds("both count as one plate").Table["G0_WBZ12"]);
    }

    [Fact]
    public void An_unused_column_that_covers_other_days_is_named()
    {
        Write("in/XX-Abc_a.csv", AmeriFlux(..96, ("SHF", Plate)));
        Write("in/XX-Abc_b.csv", AmeriFlux(96..Steps, ("G", Plate)));
        Echo("~/in").Succeeds("SHF was not used", "from 2024-06-11 00:00 until 2024-06-13 00:00", "--plate G,SHF");
        Assert.Equal(Plates, Echo("~/in --plate G,SHF").Table["G0_WBZ12"]);
    }

    [Theory]
    [InlineData("G_1_1_1", "G_PI_1")]
    [InlineData("G_1_1_1", "G_1_1_A")]
    [InlineData("G_1_1_A", "G_1_2_1")]
    [InlineData("G_1", "G_2")]
    [InlineData("G_5cm", "G_15cm")]
    [InlineData("Fg_8cma", "Fg")]
    [InlineData("GHF", "SHF LHF")]
    public void The_right_column_is_the_plate(string right, string others)
    {
        Write(
            "a.csv",
            AmeriFlux([.. others.Split(' ').Select(name => (name, (Func<int, double>)Wrong)), (right, Plate)])
        );
        Assert.Equal(Plates, Echo("~/a.csv").Table["G0_WBZ12"]);
    }

    [Fact]
    public void In_a_loggers_file_one_index_counts_replicates()
    {
        Write("a.csv", Lines("TIMESTAMP,G_1,G_2", n => $"{Time(n + 1):s},{Plate(n) + 1},{Plate(n) - 1}"));
        Assert.Equal(Plates, Echo("~/a.csv").Table["G0_WBZ12"]);
    }

    [Fact]
    public void Shf_beside_lhf_is_no_plate_unless_it_is_named()
    {
        Write("a.csv", AmeriFlux(("SHF", Plate), ("LHF", Wrong)));
        Echo("~/a.csv").Fails("SHF stands beside LHF", "--plate");
        Assert.Equal(Plates, Echo("~/a.csv --plate SHF").Table["G0_WBZ12"]);
    }

    [Theory]
    [InlineData("Ts_Avg", "Ux_Avg", "", false)]
    [InlineData("TS_1_1_1", "Ux_Avg", "", true)]
    [InlineData("TS", "FC", "", true)]
    [InlineData("soiltemp_5cm", "FC", "", true)]
    [InlineData("TS_1_1_1", "Tsoil", "--soil-temperature Tsoil@0.05", false)]
    public void Only_soil_temperatures_flag_frost(string cold, string other, string option, bool isFrozen)
    {
        Write("a.csv", AmeriFlux(("G", Plate), (cold, n => Plate(n) / 10), (other, n => 8 + Plate(n) / 20)));
        Assert.Equal(isFrozen, Echo($"~/a.csv {option}").Table["G0_WBZ12_QC"].Contains(3));
    }

    [Theory]
    [InlineData("AMF_XX-Abc_BASE_HH_2-5", "AMF_XX-Abc_BASE_HH_3-5")]
    [InlineData("AMF_XX-Abc_BASE_HH_9-5", "AMF_XX-Abc_BASE_HH_10-5")]
    [InlineData("FLX_XX-Abc_FULLSET_HH_2020-2024_1-3", "FLX_XX-Abc_FULLSET_HH_2020-2025_1-4")]
    public void The_later_release_wins_even_where_it_withdrew_values(string older, string newer)
    {
        static double Corrected(int n) => n is >= 100 and < 110 ? double.NaN : Plate(n);
        Write($"in/{older}.csv", AmeriFlux(("G", Wrong)));
        Write($"in/{newer}.csv", AmeriFlux(("G", Corrected)));
        var run = Echo("~/in").Succeeds($"{older}.csv was left out for its later release, {newer}.csv");
        Assert.Equal(Enumerable.Range(0, Steps).Select(Corrected), run.Table["G0_WBZ12"]);
    }

    [Fact]
    public void Depths_in_names_are_offered_and_not_taken()
    {
        Write(
            "a.csv",
            AmeriFlux(("G_5cm", Plate), ("TS_10cm", n => 9 + Plate(n) / 20), ("Tsoil20mm", n => 9 + Plate(n) / 9))
        );
        Run("inspect ~/a.csv --write-config ~/a.toml").Succeeds();
        Assert.Contains("# plate-depth = 0.05", Read("a.toml"));
        Assert.Contains("# soil-temperature = [\"TS_10cm@0.1\", \"Tsoil20mm@0.02\"]", Read("a.toml"));
        Run("process ~/a.csv --diffusivity 4e-7 --out -").IsWrongCall("never guessed");
    }
}
