using SoilHeat.Hpc.Archives.Checks;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

public sealed class RunningMedianTests
{
    [Fact]
    public void It_is_the_middle_of_each_sorted_window()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 1000; trial++)
        {
            var levels = random.Next(1, 50);
            var values = Enumerable.Range(0, random.Next(1, 80)).Select(_ => random.Next(levels) - 9.0).ToArray();
            var asked = random.Next(1, 40);
            var length = Math.Min(asked, values.Length);
            var expected = values.Select(
                (_, i) =>
                {
                    var first = Math.Clamp(i - length / 2, 0, values.Length - length);
                    var sorted = values.Skip(first).Take(length).Order().ToArray();
                    return (sorted[(length - 1) / 2] + sorted[length / 2]) / 2;
                }
            );
            Assert.Equal(expected, RunningMedian.Of(values, asked));
        }
    }
}
