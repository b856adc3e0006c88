using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>Readings that are known to be bad become gaps.</summary>
public sealed class BadReadingTests : Meadow
{
    [Fact]
    public void A_sound_station_draws_no_word()
    {
        var run = Process(("G", Plate), ("NETRAD", Radiation), ("TS", n => Temperature(n, 0.02)));
        AssertUsable(run.Table, Days * 48 - 50);
        Assert.DoesNotContain("warning", run.Error);
        Assert.DoesNotContain("note", run.Error);
    }

    [Theory]
    [InlineData("G", "qc_G", 2, "")]
    [InlineData("G", "qc_G", 8, "")]
    [InlineData("G", "G_QC", 2, "")]
    [InlineData("G", "G_qf", 1, "")]
    [InlineData("G", "finalQF", 1, "")]
    [InlineData("G_2_1_1", "G_QF_2_1_1", 1, "")]
    [InlineData("Fg_8cma", "Fg_8cma_QCFlag", 2, "")]
    [InlineData("G", "bad", 1, "--flag-column bad")]
    [InlineData("G", "bad", -1, "--flag-column G=bad")]
    public void Flagged_readings_become_gaps(string plate, string flag, int bad, string option)
    {
        static bool IsBad(int n) => n is >= 100 and < 112;
        var run = Process(
            $"{Soil} {option}",
            (plate, n => Plate(n) + (IsBad(n) ? 9 : 0)),
            (flag, n => IsBad(n) ? bad : 0)
        );
        var table = run.Succeeds($"{flag} marks bad readings on 12 steps").Table;
        Assert.Equal(Enumerable.Range(0, Days * 48).Select(IsBad), table["G0_WBZ12"].Select(double.IsNaN));
        AssertUsable(table, 490);
    }

    [Fact]
    public void A_middle_grade_is_qc_1_and_a_flag_that_is_never_0_is_not_trusted()
    {
        var graded = Process(("G", Plate), ("G_QC", n => n switch
                {
                    100 => 1,
                    200 => 2,
                    _ => 0,
                })).Table;
        Assert.Equal((1, 0), (graded["G0_WBZ12_QC"][100], graded["G0_WBZ12_QC"][101]));
        AssertUsable(Process(("G", Plate), ("G_QC", _ => 1)).Succeeds("never 0", "--flag-column G=G_QC").Table, 526);
    }

    [Fact]
    public void Flags_reach_every_kind_of_sensor_and_only_their_own()
    {
        var table = Process(
            "--method half-order --soil-temperature TS@0.02 --conductivity 0.8 --diffusivity 4e-7",
            ("TS", n => Temperature(n, 0.02)),
            ("qc_TS", n => n is >= 100 and < 112 ? 4 : 0),
            ("qc_TA", _ => 4)
        ).Table;
        Assert.Equal(12, table["G0_HALF_ORDER"].Count(double.IsNaN));
        Process($"{Soil} --flag-column bda", ("G", Plate), ("bad", _ => 0))
            .Fails("no such column", "Did you mean bad?");
    }

    [Theory]
    [InlineData(30, 140)]
    [InlineData(3, 140)]
    [InlineData(0, 140)]
    [InlineData(0, 600)]
    public void A_calibration_pulse_goes_with_its_decay_flagged_or_not(int flaggedMinutes, double height)
    {
        const int Onset = 1800;
        double Heat(int minute) =>
            minute switch
            {
                < Onset => 0,
                < Onset + 3 => height + 10 * (minute - Onset),
                _ => 24 * Math.Exp((Onset + 3 - minute) / 4.0),
            };
        static double Sound(int minute) => Flux(minute / 30.0, 0.08) / 8;
        string File(Func<int, double> plate) =>
            Lines(
                "TIMESTAMP_END,G_1_1_1,G_ISCAL_1_1_1",
                n => $"{Start.AddMinutes(n + 1):s},{plate(n):F2},{(n >= Onset && n < Onset + flaggedMinutes ? 1 : 0)}",
                2160
            );
        Write("pulsed.csv", File(n => Sound(n) + Heat(n)));
        Write("sound.csv", File(Sound));
        var pulsed = Run($"process ~/pulsed.csv {Soil} --out -").Table;
        var sound = Run($"process ~/sound.csv {Soil} --skip-checks all --out -").Table;
        Near.Equal(sound["G0_WBZ12"], pulsed["G0_WBZ12"], 1);
        Assert.All(pulsed["G0_WBZ12_QC"][Onset..(Onset + 15)], flag => Assert.Equal(1, flag));
    }

    [Theory]
    [InlineData(50, 6, "every 3 h")]
    [InlineData(-12, 12, "every 6 h")]
    [InlineData(40, 48, "every 24 h")]
    public void Regular_pulses_are_named_and_screened_out(double height, int interval, string rhythm)
    {
        var run = Process(("G", n => Plate(n) + (n % interval == 0 ? height : 0)));
        AssertUsable(run.Succeeds("self-calibration", rhythm).Table, 260);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stuck_plate_becomes_a_gap_with_its_dates(bool atZero)
    {
        var run = Process(("G", During(_ => atZero ? 0 : Plate(FaultFrom - 1) - 1, Plate)));
        var table = run.Succeeds("G is stuck", FaultDates).Table;
        Assert.Equal(Enumerable.Range(0, Days * 48).Select(InFault), table["G0_WBZ12"].Select(double.IsNaN));
        AssertUsable(table, 280);
    }

    [Fact]
    public void Other_sensors_stick_too_and_a_plate_may_be_dead_throughout()
    {
        Write(
            "a.csv",
            Station(
                ("G", _ => 0),
                ("TS", During(_ => 21.5, n => Temperature(n, 0.02))),
                ("NETRAD", During(_ => 3, Radiation)),
                ("SWC", During(_ => 0, n => 25 - n / 200.0))
            )
        );
        var shown = Run("inspect ~/a.csv").Succeeds().Output;
        Assert.All(["G", "TS", "NETRAD", "SWC"], name => Assert.Contains($"{name} is stuck", shown));
        AssertDoubtful(Run($"process ~/a.csv {Soil} --out -").Table, ..);
    }

    [Fact]
    public void A_rounded_plate_that_comes_to_rest_under_snow_is_not_stuck()
    {
        // The wave fades over two days, and stays away for four.
        static double Share(int n) => Math.Clamp((Math.Abs(n - 288) - 96) / 96.0, 0, 1);
        var run = Process(("G", n => Math.Round(Share(n) * Plate(n) / 4 - 3)), ("NETRAD", Radiation));
        Assert.DoesNotContain("stuck", run.Succeeds().Error);
        Assert.DoesNotContain(double.NaN, run.Table["G0_WBZ12"]);
    }

    [Fact]
    public void Water_in_whole_percents_may_be_level_for_weeks_and_fall_at_a_frost()
    {
        // It flickers at each change, stays at 35 for seven weeks, and then freezes.
        static double Water(int n) =>
            n switch
            {
                < 480 => 36 - (n / 40 % 2),
                < 2900 => 35,
                _ => 24 + (n / 30 % 2),
            };
        Write("a.csv", AmeriFlux(..3400, ("G", Plate), ("SWC", Water)));
        Assert.DoesNotContain("stuck", Run("inspect ~/a.csv").Succeeds().Output);
    }

    [Theory]
    [InlineData(-99)]
    [InlineData(99.9)]
    [InlineData(-77.7)]
    public void Repeated_missing_codes_give_what_naming_them_gives(double code)
    {
        (string, Func<int, double>) plate = ("G", n => n is 120 or 121 or 122 or 200 or 300 or 301 ? code : Plate(n));
        var found = Process(plate).Succeeds($"--missing {Text(code)}").Output;
        Assert.Equal(Process($"{Soil} --missing {Text(code)}", plate).Output, found);
    }

    [Fact]
    public void A_true_reading_of_99_stays()
    {
        var run = Process("--plate-depth 0 --diffusivity 4e-7", ("G", n => Math.Round(Surface(n) * 99 / Surface(20))));
        Assert.Equal(99, run.Table["G0_WBZ12"][20]);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void One_spike_in_a_year_is_a_note()
    {
        Write("year.csv", AmeriFlux(..17520, ("G", n => n == 5000 ? 300 : Plate(n))));
        Run($"process ~/year.csv {Soil} --out ~/r").Succeeds("note: G: 1 spike");
        Assert.Equal(["ok"], new Table(Read("r/summary.csv")).Texts("status"));
    }

    [Fact]
    public void Checks_can_be_turned_off_by_name_or_all_together()
    {
        (string, Func<int, double>) plate = ("G", During(_ => 7, Plate));
        const string Echoed = "--plate-depth 0 --diffusivity 4e-7";
        Assert.Equal(7, Process($"{Echoed} --skip-checks stuck", plate).Table["G0_WBZ12"][300]);
        Assert.Equal(double.NaN, Process($"{Echoed} --skip-checks sign,clock", plate).Table["G0_WBZ12"][300]);
        var none = Process($"{Echoed} --skip-checks all", plate);
        Assert.Equal(0, none.Table["G0_WBZ12_QC"][300]);
        Assert.DoesNotContain("warning", none.Error);
        Process($"{Echoed} --skip-checks stuk", plate).IsWrongCall("Did you mean stuck?");
    }
}
