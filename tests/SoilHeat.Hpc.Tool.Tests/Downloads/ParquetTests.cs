using SoilHeat.Hpc.Archives;
using SoilHeat.Hpc.Tool.Tests.Binary;

namespace SoilHeat.Hpc.Tool.Tests.Downloads;

public sealed class ParquetTests : BinaryWorkspace
{
    [Theory]
    [InlineData("arrow_float16.parquet")]
    [InlineData("duckdb_v2_decimal.parquet")]
    [InlineData("arrow_checksums.parquet")]
    public void The_plate_is_read(string name) => AssertSame(Flux, ColumnOf(Fixture(name), "G").Values);

    [Fact]
    public void Half_precision_is_read() =>
        AssertSame(
            Flux.Select(flux => Math.Round(4 * flux) / 4),
            ColumnOf(Fixture("arrow_float16.parquet"), "quarters").Values
        );

    [Fact]
    public void A_boolean_flag_is_applied() =>
        AssertSame(
            Flux.Select((flux, n) => n is >= 60 and < 70 ? double.NaN : flux),
            Echo(Copy("arrow_boolean_flag.parquet")).Table["G0_WBZ12"],
            1e-9
        );

    [Fact]
    public void A_flag_that_cannot_be_read_is_named() =>
        Echo(Copy("arrow_v2_boolean_flag.parquet")).Succeeds("warning", "booleans in runs", "G_QC is left out");

    [Fact]
    public void A_changed_value_fails_its_pages_checksum()
    {
        var bytes = File.ReadAllBytes(Fixture("arrow_checksums.parquet"));
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(Flux[1]))] ^= 1;
        Write("a.parquet", bytes);
        Echo("~/a.parquet").Fails("is damaged", "does not match its checksum");
    }

    [Fact]
    public void No_changed_byte_of_a_results_pages_passes_for_another_value()
    {
        Run($"process {Copy("arrow_checksums.parquet")} {Soil} --out ~/g0.parquet").Succeeds();
        var whole = File.ReadAllBytes(PathOf("g0.parquet"));
        double[] Values(string name) =>
            [.. TableOf(PathOf(name), null, "G0_WBZ12", "G0_WBZ12_QC").Columns.SelectMany(column => column.Values)];
        var expected = Values("g0.parquet");
        var footer = whole.Length - 8 - BitConverter.ToInt32(whole, whole.Length - 8);
        var caught = 0;
        for (var at = 4; at < footer; at += 7)
        {
            var bytes = whole.ToArray();
            bytes[at] ^= 0x20;
            Write("a.parquet", bytes);
            try
            {
                AssertSame(expected, Values("a.parquet"));
            }
            catch (InputException fault)
            {
                caught += fault.Message.Contains("checksum", StringComparison.Ordinal) ? 1 : 0;
            }
        }

        Assert.InRange(caught, footer / 7 * 3 / 4, footer);
    }
}
