using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests.Binary;

public sealed class NetCdfTests : BinaryWorkspace
{
    public static TheoryData<string> Containers => ["classic.nc", "offset64.nc", "data64.nc", "netcdf4.nc"];

    private static IEnumerable<long> Starts => Enumerable.Range(0, 144).Select(n => Start.AddMinutes(30 * n).Ticks);

    [Theory]
    [MemberData(nameof(Containers))]
    public void Each_spelling_of_a_missing_value_and_of_packing_is_understood(string name)
    {
        var withGap = Flux.Select((value, n) => n == 5 ? double.NaN : value).ToArray();
        AssertSame(withGap, ColumnOf(Fixture(name), "G").Values);
        AssertSame(withGap, ColumnOf(Fixture(name), "coded").Values);
        AssertSame(withGap, ColumnOf(Fixture(name), "ranged").Values);
        AssertSame(withGap, ColumnOf(Fixture(name), "packed").Values, 1e-12);
        AssertSame(
            Flux.Select((value, n) => n < 100 ? value : double.NaN),
            ColumnOf(Fixture(name), "unwritten").Values
        );
        AssertSame(Enumerable.Range(100, 144).Select(n => (double)n), ColumnOf(Fixture(name), "unsigned").Values);
    }

    [Theory]
    [MemberData(nameof(Containers))]
    public void Bounds_give_the_intervals(string name)
    {
        var result = Echo(Copy(name)).Table;
        Assert.Equal("202002280000", result.Texts("TIMESTAMP_START")[0]);
        Assert.Equal("202003020000", result.Texts("TIMESTAMP_END")[^1]);
        Assert.Equal(40, result["G0_WBZ12"][12]);
    }

    [Theory]
    [InlineData("classic.nc", "TS_2.5cm", 0.025, 273.15)]
    [InlineData("netcdf4.nc", "TS_10cm", 0.1, 273.15)]
    [InlineData("text_classic.nc", "TS_10cm", 0.1, 0)]
    [InlineData("text_netcdf4.nc", "TS_5cm", 0.05, 0)]
    [InlineData("arm_profile.nc", "soil_temperature_east_10cm", 0.1, 0)]
    public void A_depth_dimension_gives_a_column_for_each_depth(string name, string column, double depth, double zero)
    {
        var found = ColumnOf(Fixture(name), column);
        Assert.Equal(depth, found.Header.DepthMetres);
        AssertSame(Flux.Select(flux => zero + 20 + flux / 10 - depth), found.Values, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Containers))]
    public void Any_other_dimension_gives_columns_that_must_be_named(string name)
    {
        var second = ColumnOf(Fixture(name), "shf_plot2");
        Assert.Null(second.Header.DepthMetres);
        Assert.Empty(second.Header.StandardName);
        AssertSame(Flux.Select(flux => 2 * flux), second.Values);
    }

    [Theory]
    [InlineData("days_1800", null)]
    [InlineData("julian_origin", null)]
    [InlineData("proleptic_origin", null)]
    [InlineData("single_days", null)]
    [InlineData("milliseconds", null)]
    [InlineData("minutes", 0.0)]
    [InlineData("zoned", -6.0)]
    public void Units_of_time_give_the_times_that_the_library_was_given(string variable, double? offsetHours)
    {
        var times = TableOf(Fixture("clocks.nc"), new() { TimeColumns = [variable] }).Times;
        Assert.Equal(Starts, times.Ticks);
        Assert.Equal(offsetHours, times.UtcOffset?.TotalHours);
    }

    [Fact]
    public void A_calendar_without_leap_days_leaves_out_29_February()
    {
        var times = TableOf(Fixture("clocks.nc"), new() { TimeColumns = ["noleap"] }).Times;
        Assert.Equal(Starts.Select((ticks, n) => n < 48 ? ticks : ticks + TimeSpan.TicksPerDay), times.Ticks);
        Assert.Equal(times.Ticks.Select(ticks => ticks + 30 * TimeSpan.TicksPerMinute), times.Ends);
    }

    [Theory]
    [InlineData("text_classic.nc")]
    [InlineData("text_netcdf4.nc")]
    [InlineData("one_record_variable.nc")]
    public void Times_are_found_in_other_layouts(string name) =>
        Assert.Equal(Starts, TableOf(Fixture(name), null).Times.Ticks);

    [Theory]
    [InlineData("clocks.nc", "--time-column model", "calendar '360_day'")]
    [InlineData("clocks.nc", "--time-column months", "must be days, hours, minutes or seconds")]
    [InlineData("big_endian.nc", "", "nccopy")]
    [InlineData("grouped.nc", "", "groups")]
    public void What_cannot_be_read_is_refused_with_the_way_out(string name, string options, string says) =>
        Echo($"{Copy(name)} {options}").Fails(name, says);

    [Theory]
    [MemberData(nameof(Containers))]
    public void A_file_that_lacks_its_last_bytes_fails_alone(string name)
    {
        Write("in/cut.nc", File.ReadAllBytes(Fixture(name))[..^9]);
        Write("in/whole.nc", File.ReadAllBytes(Fixture(name)));
        Run($"process ~/in {Soil} --out ~/out").Fails("cut.nc is cut short", "1 site done, 1 failed");
    }

    [Fact]
    public void A_changed_attribute_fails_the_checksum_of_netCDF_4()
    {
        var bytes = File.ReadAllBytes(Fixture("netcdf4.nc"));
        bytes[bytes.AsSpan().IndexOf("scale_factor"u8)] = (byte)'S';
        Write("changed.nc", bytes);
        Echo("~/changed.nc --plate packed").Fails("changed.nc is damaged", "fails its checks");
    }

    [Theory]
    [InlineData("MJ m-2", "%", "must be in W/m²")]
    [InlineData("W m-2", "kg kg-1", "must be in m³/m³")]
    [InlineData("W m-2", "kg m-2", "a share of the volume")]
    public void Units_of_another_kind_are_refused(string flux, string water, string says)
    {
        Write("a.csv", $"TIMESTAMP_END,G ({flux}),SWC ({water})\n202001010030,1,30\n202001010100,2,30\n");
        Run($"process ~/a.csv {Soil} --method all --out -").Fails(says);
    }

    [Fact]
    public void A_header_that_promises_too_much_is_refused_before_anything_is_allocated()
    {
        var bytes = File.ReadAllBytes(Fixture("classic.nc"));
        bytes[5] = 0xFF;
        Write("huge.nc", bytes);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(
            "cut short",
            Assert.Throws<InputException>(() => TableOf(PathOf("huge.nc"), null, "G")).Message
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Fact]
    public void A_file_that_was_written_as_a_stream_has_its_records_counted()
    {
        var bytes = File.ReadAllBytes(Fixture("classic.nc"));
        bytes.AsSpan(4, 4).Fill(0xFF);
        Write("streamed.nc", bytes);
        Assert.Equal(Starts, TableOf(PathOf("streamed.nc"), null).Times.Ticks);
    }

    [Theory]
    [InlineData("sgp30ebbrE99.b1.20200228.000000.nc", "qc_net_radiation", "net_radiation")]
    [InlineData("arm_profile.nc", "qc_soil_temperature_west_5cm", "soil_temperature_west_5cm")]
    [InlineData("ozflux.nc", "Fg_8cma_QCFlag", "Fg_8cma")]
    [InlineData("plumber2.nc", "Qg_qc", "Qg")]
    public void Flags_come_as_columns_that_know_their_subject(string name, string flags, string subject)
    {
        var header = ColumnOf(Fixture(name), flags).Header;
        Assert.Equal(subject, header.FlagOf?.Headers.Single().Name);
    }
}
