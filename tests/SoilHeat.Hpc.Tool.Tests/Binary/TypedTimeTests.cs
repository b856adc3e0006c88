using SoilHeat.Hpc.Archives.Tables.ParquetFiles;

namespace SoilHeat.Hpc.Tool.Tests.Binary;

/// <summary>
/// Times as Arrow, DuckDB and spreadsheets store them. Each file has half-hours from 2021-06-01 00:30.
/// </summary>
public sealed class TypedTimeTests : BinaryWorkspace
{
    [Theory]
    [InlineData("arrow_tz_minus7.parquet")]
    [InlineData("arrow_delta_timestamp.parquet")]
    [InlineData("duckdb_v2_delta_timestamp.parquet")]
    [InlineData("duckdb_date_and_time.parquet")]
    [InlineData("x_mactrue.xlsx")]
    [InlineData("x_splitmac.xlsx")]
    [InlineData("x_split24.xlsx")]
    [InlineData("x_splitspan24.xlsx")]
    public void Every_row_has_its_time_on_the_stations_clock(string name)
    {
        var ticks = TableOf(Fixture(name), null).Times.Ticks;
        var first = new DateTime(2021, 6, 1, 0, 30, 0);
        Assert.InRange(ticks.Length, 49, 10_000);
        Assert.Equal(ticks.Select((_, n) => first.AddMinutes(30 * n).Ticks), ticks);
    }

    [Fact]
    public void The_zone_of_a_Parquet_file_is_told()
    {
        Echo(Copy("arrow_tz_minus7.parquet")).Succeeds("Etc/GMT+7, UTC-7");
        Assert.Equal(TimeSpan.FromHours(-7), TableOf(Fixture("arrow_tz_minus7.parquet"), null).Times.UtcOffset);
    }

    [Theory]
    [InlineData("UTC", 0.0)]
    [InlineData("+05:30", 5.5)]
    [InlineData("-03:00", -3.0)]
    [InlineData("Etc/GMT-10", 10.0)]
    [InlineData("Nowhere/Town", null)]
    public void A_fixed_zone_needs_no_database(string zone, double? hours) =>
        Assert.Equal(hours, ArrowZone.StandardOffset(zone, 2021)?.TotalHours);

    [Theory]
    [InlineData("Europe/Berlin", 1)]
    [InlineData("Australia/Adelaide", 9.5)]
    public void A_station_keeps_standard_time_all_year(string zone, double hours)
    {
        Assert.SkipUnless(
            TimeZoneInfo.TryFindSystemTimeZoneById(zone, out _),
            "This machine has no database of zones."
        );
        Assert.Equal(hours, ArrowZone.StandardOffset(zone, 2021)?.TotalHours);
    }
}
