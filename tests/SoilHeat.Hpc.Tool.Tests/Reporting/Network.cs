using System.Net;
using System.Text.RegularExpressions;
using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Reporting;

/// <summary>Seven sites, of which the last three in the alphabet have faults that grow in that order.</summary>
public abstract class Network : Workspace
{
    protected const string Process = "process ~/in " + Soil;
    protected const int Length = 30 * 48;

    protected static readonly string[] WorstFirst = ["z", "y", "x", "d", "a", "b", "c"];

    protected Network()
    {
        Site("a", Plate);
        Site("b", Plate);
        Site("c", Plate);
        Site("d", n => n is > 500 and < 700 ? double.NaN : Plate(n));
        Site("x", n => n is > 500 and < 600 ? 17 : Plate(n));
        Site("y", n => n is > 480 and < 960 ? -Plate(n) : Plate(n));
        Write("in/z.csv", "nonsense");
    }

    protected void Site(string name, Func<int, double> plate, params (string, Func<int, double>)[] further) =>
        Write(
            $"in/{name}.csv",
            AmeriFlux(
                ..Length,
                [
                    ("G_1_1_1", plate),
                    ("NETRAD", n => 9 * Plate(n + 3)),
                    ("H", n => 4 * Plate(n + 3)),
                    ("LE", n => 3 * Plate(n + 3)),
                    .. further,
                ]
            )
        );

    protected string[] Ranking(string overview) =>
        [
            .. Regex
                .Matches(Read(overview), "<td><a href=\"[^\"]*\">(.*?)</a>")
                .Select(link => WebUtility.HtmlDecode(link.Groups[1].Value)),
        ];
}
