namespace SoilHeat.Hpc.Tool.Tests.Binary;

/// <summary>
/// Read back by a reader that the library's own files hold to the format. CI opens them with the library.
/// </summary>
public sealed class NetCdfOutputTests : BinaryWorkspace
{
    [Fact]
    public void A_netCDF_result_holds_what_the_CSV_holds()
    {
        var process = $"process {Copy("classic.nc")} {Soil} --max-gap 0 --digits 9 --out";
        var text = Run($"{process} -").Table;
        Run($"{process} ~/g0.nc").Succeeds();

        var table = TableOf(PathOf("g0.nc"), null, "G0_WBZ12", "G0_WBZ12_QC");
        Assert.Contains(double.NaN, text["G0_WBZ12"]);
        AssertSame(text["G0_WBZ12"], table.Columns[0].Values, 1e-9);
        AssertSame(text["G0_WBZ12_QC"], table.Columns[1].Values);
        Assert.Equal(text.Texts("TIMESTAMP_START"), table.Times.Ticks.Select(StampOf));
        Assert.Equal(text.Texts("TIMESTAMP_END"), table.Times.Ends!.Select(StampOf));
        Assert.Equal("W m-2", table.Columns[0].Header.Unit);
    }

    [Fact]
    public void A_folder_of_netCDF_results_is_up_to_date_on_the_next_run()
    {
        var process = $"process {Moist} {Soil} --format netcdf --out ~/out";
        Run(process).Succeeds();
        Assert.Equal(2880, TableOf(PathOf("out/uniform_moist.nc"), null).RowCount);
        Run(process).Succeeds("up to date");
    }

    [Fact]
    public void A_result_is_not_taken_for_a_plate()
    {
        Run($"process {Moist} {Soil} --out ~/g0.nc").Succeeds();
        Run($"process ~/g0.nc {Soil} --out -").Fails("surface flux already");
    }

    private static string StampOf(long ticks) => FormattableString.Invariant($"{new DateTime(ticks):yyyyMMddHHmm}");
}
