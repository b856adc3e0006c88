using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests;

public sealed class MedianTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(1_000_000)]
    public void It_is_the_middle_of_the_sorted_values_that_are_known(int distinct)
    {
        var random = new Random(1);
        for (var length = 1; length <= 300; length++)
        {
            double[] known = [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(distinct)).Order()];
            double[] values = [.. known, double.NaN, double.NaN];
            random.Shuffle(values);
            Assert.Equal((known[(length - 1) / 2] + known[length / 2]) / 2, Median.Of(values));
        }

        Assert.Equal(double.NaN, Median.Of([double.NaN]));
    }
}
