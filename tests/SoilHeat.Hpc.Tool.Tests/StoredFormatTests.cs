using System.Text.Json.Nodes;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Files as a release wrote them. They never change: a new format gets a new folder.</summary>
public sealed class StoredFormatTests : Workspace
{
    private static string Stored(string name) => File.ReadAllText(Repository.PathOf($"tests/stored/format-1/{name}"));

    [Fact]
    public void A_config_of_format_1_keeps_its_meaning()
    {
        Write("sites.toml", Stored("sites.toml"));
        var run = Run($"process {Moist} --config ~/sites.toml --out -")
            .Succeeds("meadow", "at 0.08 then 0.05 m", "4e-7");
        Assert.Equal(["G0_WBZ12", "G0_WBZ12_QC", "G0_LEUNING", "G0_LEUNING_QC"], run.Table.Names[2..]);
    }

    [Fact]
    public void Shards_of_format_1_merge_into_the_table_and_record_of_an_unsharded_run()
    {
        Array.ForEach(["sweep.csv.shard-1-of-2.json", "sweep.csv.shard-2-of-2.json"], name =>
            Write(name, Stored(name))
        );
        Run("merge ~/sweep.csv").Succeeds("3 sites done");
        Assert.Equal(Stored("sweep.csv"), Read("sweep.csv"));
        var (then, now) = (JsonNode.Parse(Stored("sweep.csv.run.json"))!, JsonNode.Parse(Read("sweep.csv.run.json"))!);
        Assert.All(["recipe", "xxh64", "findings"], key =>
            Assert.Equal(then[key]!.ToJsonString(), now[key]!.ToJsonString())
        );
    }
}
