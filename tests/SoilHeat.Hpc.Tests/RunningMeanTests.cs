namespace SoilHeat.Hpc.Tests;

public sealed class RunningMeanTests
{
    [Fact]
    public void It_is_the_mean_of_the_one_or_two_nearest_whole_windows()
    {
        var random = new Random(1);
        for (var length = 0; length < 30; length++)
        {
            for (var asked = 1; asked < 16; asked++)
            {
                var values = Enumerable.Range(0, length).Select(_ => 300 + random.NextDouble()).ToArray();
                var window = Math.Min(asked, length);
                double From(int first) => values.Skip(Math.Clamp(first, 0, length - window)).Take(window).Average();
                double[] expected =
                [
                    .. values.Select((_, n) => (From(n - window / 2) + From(n - (window - 1) / 2)) / 2),
                ];
                Near.Equal(expected, RunningMean.Centred(values, asked), 1e-12);
            }
        }
    }
}
