using System.Text.Json.Nodes;
using SoilHeat.Hpc.Archives.Results;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Many sites: failures, reruns, shards, and what is written where.</summary>
public sealed class ArchiveTests : Workspace
{
    private const string Process = $"process ~/in {Soil}";
    private const string Sweep = "sweep ~/in --plate-depth 0.08 --diffusivity 2e-7:8e-7:4";

    public ArchiveTests()
    {
        foreach (var (i, site) in "abcde".Index())
        {
            Write($"in/{site}.csv", AmeriFlux(("G", n => Plate(n) + i)));
        }
    }

    [Fact]
    public void One_bad_file_does_not_stop_the_rest()
    {
        Write("in/c.csv", "nonsense");
        Run($"{Process} --out ~/out").Fails("4 sites done, 1 failed");
        var summary = new Table(Read("out/summary.csv"));
        Assert.Equal(["ok", "ok", "failed", "ok", "ok"], summary.Texts("status"));
        Assert.Equal([1, 1, double.NaN, 1, 1], summary["coverage"]);
        Assert.Equal(Run($"process ~/in/e.csv {Soil} --out -").Output, Read("out/e.csv"));
    }

    [Fact]
    public void A_rerun_redoes_only_what_changed()
    {
        string[] Redone(string options) =>
            [
                .. Run($"process ~/in {options} --out ~/out")
                    .Succeeds()
                    .Error.Split('\n')
                    .Where(line => line.Contains(" steps, ") && !line.Contains("up to date"))
                    .Select(line => line[..1])
                    .Order(),
            ];
        Assert.Equal(5, Redone(Soil).Length);
        var first = Snapshot("out");
        Assert.Empty(Redone(Soil));
        Assert.Equal(first, Snapshot("out"));

        Write("in/b.csv", AmeriFlux(("G", n => Plate(n) + 9)));
        Write("out/c.csv", "edited by hand");
        Write("out/d.csv.run.json", "{");
        Write("c.toml", "[sites.e]\nlook-ahead = 0.3");
        Assert.Equal(["b", "c", "d", "e"], Redone($"{Soil} --config ~/c.toml"));
        Assert.Equal(first["c.csv"], Snapshot("out")["c.csv"]);
        Assert.Equal(5, Redone($"{Soil} --config ~/c.toml --digits 2").Length);
        Assert.Equal(5, Redone($"{Soil} --config ~/c.toml --digits 2 --force").Length);
    }

    [Fact]
    public void A_restart_after_a_kill_gives_the_bytes_of_an_undisturbed_run()
    {
        Run($"{Process} --threads 1 --out ~/calm").Succeeds();
        Run($"{Process} --out ~/killed").Succeeds();

        // What a kill can leave: no summary, half a temporary file, and a result without its record.
        Array.ForEach(["summary.csv", "d.csv", "d.csv.run.json", "e.csv.run.json"], name =>
            File.Delete(PathOf($"killed/{name}"))
        );
        Write("killed/.d.csv.partial", "TIMESTAMP_ST");
        Run($"{Process} --threads 3 --out ~/killed").Succeeds();
        Assert.Equal(Snapshot("calm"), Snapshot("killed"));
    }

    [Fact]
    public void The_record_gives_version_settings_backend_and_hashes()
    {
        Run($"process ~/in/a.csv {Soil} --backend scalar --out ~/g0.csv").Succeeds();
        var record = JsonNode.Parse(Read("g0.csv.run.json"))!;
        Assert.Equal(
            (1, "scalar", "0.08"),
            (
                (int)record["format"]!,
                $"{record["recipe"]!["run"]!["backend"]}",
                $"{record["recipe"]!["settings"]![0]!["plate-depth"]}"
            )
        );
        Assert.Equal(typeof(Cli.Terminal).Assembly.GetName().Version!.ToString(3), $"{record["soilheat"]}");
        Assert.Equal(
            Convert.ToHexStringLower(System.IO.Hashing.XxHash64.Hash(File.ReadAllBytes(PathOf("in/a.csv")))),
            $"{record["recipe"]!["inputs"]![0]!["xxh64"]}"
        );
    }

    [Fact]
    public void A_failed_write_keeps_the_old_file_and_leaves_no_half_one()
    {
        Write("out/g0.csv", "old");
        var failure = Assert.Throws<IOException>(() => AtomicFile.Write(PathOf("out/g0.csv"), stream =>
            {
                stream.Write("half"u8);
                throw new IOException("No space left on device");
            }));
        Assert.Contains("g0.csv could not be written: No space left on device", failure.Message);
        Assert.Equal(["g0.csv"], Snapshot("out").Keys);
        Assert.Equal("old", Read("out/g0.csv"));
    }

    [Theory]
    [InlineData("process ~/in/a.csv --out ~/in/a.csv")]
    [InlineData("process ~/in --out ~/in")]
    [InlineData("process ~/in --out ~/in/../in/")]
    [InlineData("process ~/in/a.csv --out ~/g0.csv --report ~/in/a.csv")]
    [InlineData("sweep ~/in --out ~/in/b.csv")]
    public void No_input_is_overwritten(string call)
    {
        var before = Snapshot();
        Run($"{call} {Soil}").IsWrongCall("is an input");
        Assert.Equal(before, Snapshot());
    }

    [Fact]
    public void Results_inside_the_input_folder_are_not_read_as_sites()
    {
        Run($"{Process} --out ~/in/results").Succeeds("5 sites done");
        Run($"{Process} --out ~/in/results").Succeeds("5 sites done");
    }

    [Fact]
    public void Names_stay_text_and_stay_in_the_folder()
    {
        Write("odd/a.zip", Zip(("../../=cmd(1).csv", AmeriFlux()), ("summary.csv", AmeriFlux())));
        Run($"process ~/odd {Soil} --out ~/deep/out").Succeeds();
        Run($"process ~/in/a.csv {Soil} --site ../../up --out ~/deep/other").Succeeds();
        Assert.Equal(["'=cmd(1)", "summary"], new Table(Read("deep/out/summary.csv")).Texts("site"));
        Assert.Equal((8, 6, 20), (Snapshot("deep/out").Count, Snapshot("deep/other").Count, Snapshot().Count));
    }

    [Theory]
    [InlineData(Process, "")]
    [InlineData(Process + " --format parquet", "")]
    [InlineData(Sweep, "/s.csv")]
    [InlineData(Sweep + " --samples 8", "/s.parquet")]
    public void Merged_shards_equal_one_run(string call, string file)
    {
        Write("in/c.csv", "nonsense");
        Run($"{call} --out ~/whole{file}").Fails();
        Run($"{call} --shard 1/3 --out ~/split{file}").Succeeds();
        Run($"{call} --shard 3/3 --out ~/split{file}").Fails();
        Run($"merge ~/split{file}").Fails("did not finish: 2/3");
        Run($"{call} --shard 2/3 --out ~/split{file}").Succeeds();
        Run($"merge ~/split{file}").Fails("4 sites done, 1 failed");
        Assert.Equal(Snapshot("whole"), Snapshot("split").Where(pair => !pair.Key.Contains(".shard-")));
    }

    [Fact]
    public void Shards_of_different_runs_do_not_merge()
    {
        Run($"{Process} --shard 1/2 --out ~/out").Succeeds();
        Run($"{Process} --look-ahead 0.3 --shard 2/2 --out ~/out").Succeeds();
        Run("merge ~/out").Fails("different sites, settings or versions");
    }

    [Theory]
    [InlineData(Process, "~/out")]
    [InlineData(Sweep, "~/out.csv")]
    public void A_cancelled_run_writes_nothing(string call, string output)
    {
        var before = Snapshot();
        Assert.Equal(130, Run(Words($"{call} --out {output}"), new CancellationToken(canceled: true)).Exit);
        Assert.Equal(before, Snapshot());
    }
}
