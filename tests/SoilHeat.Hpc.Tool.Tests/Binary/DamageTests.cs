using System.Globalization;
using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests.Binary;

/// <summary>Seeded damage to each binary format. SOILHEAT_DAMAGE_CASES sets how many cases each file gets.</summary>
public sealed class DamageTests : BinaryWorkspace
{
    private const long MemoryCap = 256 << 20;

    private static readonly TimeSpan TimeCap = TimeSpan.FromSeconds(30);

    private static readonly int Cases = int.Parse(
        Environment.GetEnvironmentVariable("SOILHEAT_DAMAGE_CASES") ?? "100",
        CultureInfo.InvariantCulture
    );

    [Theory]
    [InlineData("classic.nc")]
    [InlineData("data64.nc")]
    [InlineData("netcdf4.nc")]
    [InlineData("text_netcdf4.nc")]
    [InlineData("flags.nc")]
    [InlineData("tob1.dat")]
    [InlineData("tob3.dat")]
    [InlineData("arrow_delta_timestamp.parquet")]
    [InlineData("duckdb_date_and_time.parquet")]
    [InlineData("arrow_checksums.parquet")]
    [InlineData("duckdb_v2_decimal.parquet")]
    [InlineData("x_splitmac.xlsx")]
    public async Task A_damaged_file_is_read_or_refused_within_the_caps(string name)
    {
        var whole = WholeFile(name);
        var faults = new List<string>();
        var refused = 0;
        for (var seed = 0; seed < Cases; seed++)
        {
            Write(name, Damage(whole, seed));
            var reading = Task.Run(() => TryToRead(PathOf(name)));
            Assert.True(await Task.WhenAny(reading, Task.Delay(TimeCap)) == reading, $"Seed {seed} hangs.");
            var (failure, bytes) = await reading;
            refused += failure is null ? 0 : 1;
            if (
                bytes > MemoryCap
                || failure is not (null or InputException)
                || failure?.GetBaseException() is OutOfMemoryException
            )
            {
                faults.Add($"Seed {seed} took {bytes >> 20} MB: {failure}");
            }
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults. {string.Join('\n', faults)}");
        Assert.InRange(refused, Cases / 10, Cases);
    }

    private static byte[] WholeFile(string name) =>
        name switch
        {
            "tob1.dat" => MadeUpTob.Tob1(60),
            "tob3.dat" => MadeUpTob.Tob3([
                .. Enumerable.Range(0, 9).Select(frame => MadeUpTob.Frame(6 * frame)),
                [.. MadeUpTob.MinorFrame(54, 1), .. MadeUpTob.MinorFrame(57, 2), .. MadeUpTob.Filler(8)],
            ]),
            _ => File.ReadAllBytes(Fixture(name)),
        };

    /// <summary>Cuts the file short, or changes bits, bytes, words or a block where it holds something.</summary>
    private static byte[] Damage(byte[] whole, int seed)
    {
        var random = new Random(seed);
        var bytes = whole.ToArray();
        for (var hits = 1 + random.Next(4); hits > 0; hits--)
        {
            var near = random.Next(bytes.Length);
            var at = Math.Min(
                bytes.Length - 1,
                near + Math.Max(0, bytes.AsSpan(near).IndexOfAnyExcept((byte)0)) + random.Next(8)
            );
            var rest = bytes.AsSpan(at);
            switch (seed % 6)
            {
                case 0:
                    return bytes[..at];
                case 1:
                    rest[0] ^= (byte)(1 << random.Next(8));
                    break;
                case 2:
                    rest[0] = (byte)random.Next(256);
                    break;
                case 3:
                    rest[..Math.Min(4, rest.Length)].Fill(random.GetItems<byte>([0, 0x7F, 0xFF], 1)[0]);
                    break;
                case 4:
                    random.NextBytes(rest[..Math.Min(16, rest.Length)]);
                    break;
                default:
                    whole.AsSpan(random.Next(whole.Length - 64), Math.Min(64, rest.Length)).CopyTo(rest);
                    break;
            }
        }

        return bytes;
    }

    private static (Exception? Failure, long AllocatedBytes) TryToRead(string path)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var failure = Record.Exception(() => Station.Read([path], new() { Methods = ["all"] }));
        return (failure, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
