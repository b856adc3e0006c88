using System.Globalization;
using SoilHeat.Hpc.Archives.Methods;

namespace SoilHeat.Hpc.Tool.Tests.Manual;

public sealed class ErrorTableTests : Workspace
{
    [Theory]
    [InlineData("stations", "uniform_dry", 1)]
    [InlineData("stations", "uniform_moist", 2)]
    [InlineData("stations", "wetting_drying", 3)]
    [InlineData("field", "field_clean", 4)]
    [InlineData("field", "*", 5)]
    public void The_table_of_errors_is_current(string folder, string stations, int column)
    {
        var rows = new Page("docs/methods.md").Rows.Where(row => row.Length == 7);
        var stated = rows.ToDictionary(row => row[0].Trim('`'), row => row[column]);
        Assert.Equal(MethodCatalog.Names.Except(["fao56"]).Append("plate").Order(), stated.Keys.Order());

        var errors = Errors(folder, stations, "all");
        foreach (var (method, figure) in stated.Where(pair => pair.Value != "-"))
        {
            var ofMethod = errors[method];
            Assert.Equal(figure == "refused", !ofMethod.Any());
            if (figure != "refused")
            {
                Near.Equal(double.Parse(figure, CultureInfo.InvariantCulture), ofMethod.Average(), 0.05);
            }
        }
    }

    [Fact]
    public void The_whole_profile_beats_one_pair_on_the_field_like_stations()
    {
        var whole = Errors("field", "*", "wbz12")["wbz12"].Average();
        var pair = Errors("field", "*", "wbz12 --fit-depths 0.02,0.1")["wbz12"].Average();
        Assert.InRange(whole, 0, pair);
    }

    // Each method's RMSE on each station where it runs.
    private ILookup<string, double> Errors(string folder, string stations, string methodsAndOptions)
    {
        var errors = new List<(string Method, double Rmse)>();
        foreach (var path in Directory.GetFiles(Repository.PathOf($"samples/{folder}"), stations + ".csv"))
        {
            var truth = Table.Of(path);
            var results = Run(
                $"process --config samples/{folder}.toml --method {methodsAndOptions} --out -",
                path
            ).Table;
            double Rmse(double[] flux) => ErrorScores.Rmse(flux.AsSpan(96..^48), truth["TRUE_G0"].AsSpan(96..^48));
            errors.Add(("plate", Rmse(truth["G_1_1_1"])));
            foreach (var method in MethodCatalog.Names)
            {
                var name = "G0_" + method.ToUpperInvariant().Replace('-', '_');
                if (results.Names.Contains(name))
                {
                    errors.Add((method, Rmse(results[name])));
                }
            }
        }

        return errors.ToLookup(error => error.Method, error => error.Rmse);
    }
}
