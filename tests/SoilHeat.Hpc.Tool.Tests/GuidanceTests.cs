using System.Text.RegularExpressions;
using SoilHeat.Hpc.Cli.Commands;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>What the help and inspect tell a user to do next.</summary>
public sealed class GuidanceTests : Workspace
{
    [Theory]
    [InlineData("process", "--plate-depth")]
    [InlineData("sweep", "--against")]
    [InlineData("inspect", "--write-config")]
    [InlineData("simulate", "--depth")]
    public void Help_lists_every_option_once_and_the_common_ones_first(string name, string common)
    {
        var help = Run($"{name} --help").Succeeds().Output;
        var command = CommandLine
            .Root(new(TextWriter.Null, TextWriter.Null, default))
            .Subcommands.Single(one => one.Name == name);
        var listed = Regex
            .Matches(help, "^  (--[a-z-]+)", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value);
        Assert.Equal(command.Options.Select(option => option.Name).Order(), listed.Order());

        var groups = Array.FindAll(help.Split("\n\n"), group => group.Contains("\n  --"));
        Assert.StartsWith("Common options:", groups[0]);
        Assert.Contains($"\n  {common} ", groups[0]);
        Assert.DoesNotContain("--time-format", groups[0]);
    }

    [Fact]
    public void The_methods_that_inspect_promises_run_once_the_depths_are_given()
    {
        Write(
            "a.csv",
            AmeriFlux(("G", Plate), ("TS_1_1_1", n => 15 + Plate(n) / 9), ("SWC_1_1_1", n => 20 + n / 99.0))
        );
        var shown = Run("inspect ~/a.csv").Succeeds().Output;
        Assert.Contains("Would run with --plate-depth and --diffusivity: wbz12,", shown);
        Assert.Matches("Would run with the depths of TS_1_1_1 in --soil-temperature: .*half-order", shown);

        var promised = Regex
            .Matches(shown, "Would run with .*: (.*)")
            .Select(line => line.Groups[1].Value.Replace(" ", ""));
        Run($"process ~/a.csv {Soil} --soil-temperature TS_1_1_1@0.03 --method {string.Join(',', promised)} --out -")
            .Succeeds();
        Assert.Contains("Would run with --plate-depth: wbz12,", Run("inspect ~/a.csv --diffusivity 4e-7").Output);
    }

    [Fact]
    public void No_plate_method_is_promised_without_a_plate()
    {
        Write("a.csv", AmeriFlux(("NETRAD", Plate)));
        Assert.DoesNotContain("Would run", Run("inspect ~/a.csv").Succeeds().Output);
    }
}
