using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>Records of any step and length, with many faults at once.</summary>
public sealed class WildRecordTests
{
    private static readonly string[] Names = ["G_1_1_1", "G_2_1_1", "G_3_1_1", "NETRAD", "TS_1", "TS_2", "TS_3", "SWC"];

    [Fact]
    public void Every_finding_lies_within_the_record_and_has_its_figures()
    {
        var findings = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var step = TimeSpan.FromMinutes(random.GetItems<int>([5, 30, 30, 32, 60, 100, 180, 360, 1440], 1)[0]);
            var count = 3 + (int)(TimeSpan.FromDays(Math.Pow(90, random.NextDouble()) - 1) / step);
            DateTime[] starts = [.. Enumerable.Range(0, count).Select(n => MadeUp.Start + n * step)];
            var names = Array.FindAll(Names, name => name == Names[0] || random.Next(4) > 0);
            var columns = Array.ConvertAll(names, name => new StationColumn(name, Spoilt(name, starts, random)));
            var thermometers = names
                .Where(name => name.StartsWith('T'))
                .Select((name, i) => new Sensor(name, 0.03 * (i + 1)));
            var settings = new SiteSettings
            {
                PlateDepthMetres = 0.05,
                Diffusivity = 5e-7,
                Stamp = Stamp.Start,
                Methods = ["all"],
                SoilTemperature = [.. thermometers],
            };
            var station = Station.FromArrays(new("site", starts, columns), settings);
            Assert.All(station.Findings, finding => AssertWellFormed(finding, station.Time));
            findings += station.Findings.Count;
        }

        Assert.InRange(findings, 1000, int.MaxValue);
    }

    private static void AssertWellFormed(Finding finding, TimeAxis time)
    {
        Assert.InRange(finding.From, time.Start, finding.Until);
        Assert.InRange(finding.Until, finding.From, time.End);
        Assert.DoesNotMatch("NaN|Infinity|∞", finding.Text);
    }

    private static double[] Spoilt(string name, DateTime[] starts, Random random)
    {
        var (mean, amplitude, peak) = name[0] switch
        {
            'G' => (0, 40, 14),
            'N' => (120, 300, 12),
            'T' => (12, 4, 16),
            _ => (30, 0.1, 0),
        };
        double Sound(DateTime time) => mean + amplitude * double.CosPi((time.TimeOfDay.TotalHours - peak) / 12);
        var values = Array.ConvertAll(starts, time => Sound(time) + 0.02 * amplitude * random.NextDouble());
        for (var faults = random.Next(5); faults > 0; faults--)
        {
            var from = random.Next(4) == 0 ? 0 : random.Next(values.Length);
            var to = random.Next(4) == 0 ? values.Length : random.Next(from, values.Length);
            var kind = random.Next(7);
            var size = 4 * random.NextDouble();
            for (var n = from; n < to; n++)
            {
                values[n] = kind switch
                {
                    0 => double.NaN,
                    1 => mean - (values[n] - mean),
                    2 => mean + size * (values[n] - mean),
                    3 => Sound(starts[n].AddHours(3 * size)),
                    4 => values[n] - 7 * size,
                    5 => mean + amplitude * random.NextDouble(),
                    _ => values[from],
                };
            }
        }

        return values;
    }
}
