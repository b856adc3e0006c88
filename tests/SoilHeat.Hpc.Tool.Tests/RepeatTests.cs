namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>The guard on users' own tables never keeps a command from replacing what it wrote itself.</summary>
public sealed class RepeatTests : Workspace
{
    public static MatrixTheoryData<string, string> Calls =>
        new(
            [
                $"process {Moist} {Soil}",
                $"process {Moist} {Config} --method wbz12,calorimetric --uncertainty",
                $"simulate {Moist} --surface-flux TRUE_G0 --depth 0.05 --diffusivity 4e-7 --conductivity 1",
                $"sweep {Moist} --plate-depth 0.08 --diffusivity 2e-7:8e-7:3",
                $"sweep {Moist} --plate-depth 0.08 --diffusivity 2e-7:8e-7:3 --against TRUE_G0",
                $"sweep {Moist} --plate-depth 0.08 --diffusivity 2e-7:8e-7 --samples 8 --against closure",
            ],
            ["csv", "parquet", "nc"]
        );

    [Theory]
    [MemberData(nameof(Calls))]
    public void A_command_can_be_repeated_with_other_settings(string call, string extension)
    {
        Run($"{call} --out ~/result.{extension}").Succeeds();
        var first = Read($"result.{extension}.run.json");
        Run($"{call} --tolerance 1e-9 --out ~/result.{extension}").Succeeds();
        Assert.NotEqual(first, Read($"result.{extension}.run.json"));
    }
}
