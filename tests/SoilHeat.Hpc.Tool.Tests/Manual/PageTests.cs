using System.Diagnostics;
using System.Text.RegularExpressions;
using SoilHeat.Hpc.Cli.Commands;

namespace SoilHeat.Hpc.Tool.Tests.Manual;

public sealed class PageTests : Workspace
{
    private static readonly System.CommandLine.Command Root = CommandLine.Root(
        new(TextWriter.Null, TextWriter.Null, default)
    );

    public static TheoryData<string> Pages => [.. Page.Names];

    public static TheoryData<string> PagesWithCommands =>
        [
            .. Page.Names.Where(name =>
                new Page(name).Blocks.Any(block => block.Lines.Any(line => Call(line) is not null))
            ),
        ];

    public static TheoryData<string> Commands => [.. Root.Subcommands.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void Commands_succeed_and_print_what_is_shown(string name)
    {
        foreach (
            var (file, bytes) in Directory
                .GetFiles(Repository.PathOf("samples"), "*", SearchOption.AllDirectories)
                .Select(path => (Path.GetRelativePath(Repository.Root, path), File.ReadAllBytes(path)))
        )
        {
            Write(file, bytes);
        }

        var printed = "";
        foreach (var (language, lines) in new Page(name).Blocks)
        {
            Assert.All(language == "console" ? lines : [], line => Assert.Contains(line, printed));
            foreach (var call in lines.Select(Call).OfType<string>())
            {
                // A comment says why a command cannot run here: it needs a GPU, or is slow.
                var words = call.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries);
                Assert.Empty(Root.Parse(words).Errors);
                printed = call.Contains('#') ? "" : Launch(words).Succeeds().Error;
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_and_options_exist(string name)
    {
        var text = new Page(name).Text;
        foreach (Match link in Regex.Matches(text, @"\]\((?!https:)([^)#]*)#?([^)]*)\)"))
        {
            var target =
                link.Groups[1].Length == 0 ? name : Path.Join(Path.GetDirectoryName(name), link.Groups[1].Value);
            Assert.True(Path.Exists(Repository.PathOf(target)), link.Value);
            if (link.Groups[2].Length > 0)
            {
                var headings = Regex.Matches(new Page(target).Text, "^#+ (.*)", RegexOptions.Multiline);
                Assert.Contains(
                    link.Groups[2].Value,
                    headings.Select(h => h.Groups[1].Value.ToLowerInvariant().Replace(",", "").Replace(' ', '-'))
                );
            }
        }

        string[] known =
        [
            .. Root.Subcommands.SelectMany(command => command.Options).Select(option => option.Name),
            "--array",
            "--mem",
            "--filter",
        ];
        Assert.All(Regex.Matches(text, "`(--[a-z-]+)"), option => Assert.Contains(option.Groups[1].Value, known));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void CSharp_is_the_code_that_the_examples_run(string name)
    {
        static string Bare(string code) => Regex.Replace(code, @"\s", "");
        var examples = Bare(File.ReadAllText(Repository.PathOf("tests/SoilHeat.Hpc.Tool.Tests/Manual/Examples.cs")));
        foreach (var (_, lines) in new Page(name).Blocks.Where(block => block.Language == "csharp"))
        {
            Assert.Contains(
                Bare(string.Concat(lines.Where(line => !line.StartsWith("using SoilHeat", StringComparison.Ordinal)))),
                examples
            );
        }
    }

    [Fact]
    public void The_config_names_its_site_and_moves_its_plate()
    {
        Write(
            "sites.toml",
            string.Join('\n', new Page("docs/formats.md").Blocks.Single(block => block.Language == "toml").Lines)
        );
        Run($"process {Moist} --config ~/sites.toml --out -")
            .Succeeds("meadow", "at 0.08 then 0.05 m", "fitted between 0.02 and 0.1 m");
    }

    [Fact]
    public void The_formula_reference_names_public_members()
    {
        var members = new Page("docs/formulas.md")
            .Rows.SelectMany(row => Page.CodeIn(row[1] + row[2]))
            .Where(code => code.Contains('.'))
            .ToArray();
        Assert.NotEmpty(members);
        Assert.All(members, member =>
            Assert.NotEmpty(
                typeof(Conduction)
                    .Assembly.GetType($"SoilHeat.Hpc.{member.Split('.')[0]}", true)!
                    .GetMember(member.Split('.')[1])
            )
        );
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_ends_with_an_example_that_parses(string command)
    {
        var example = Run($"{command} --help").Succeeds().Output.Split("Example:")[1].Trim();
        Assert.StartsWith($"soilheat {command}", example);
        Assert.Empty(Root.Parse(example.Split(' ')[1..]).Errors);
    }

    private static string? Call(string line) =>
        Regex.Match(line, "^(?:soilheat|dotnet run --project src/SoilHeat.Hpc.Cli --) (.*)") is { Success: true } call
            ? call.Groups[1].Value
            : null;

    // Paths in the manual are relative, so the tool needs a working directory, and with it a process, of its own.
    private ToolRun Launch(string[] arguments)
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(CommandLine).Assembly.Location, .. arguments]
        )
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var tool = Process.Start(start)!;
        var (error, output) = (tool.StandardError.ReadToEndAsync(), tool.StandardOutput.ReadToEnd());
        tool.WaitForExit();
        return new(tool.ExitCode, output, error.Result);
    }
}
