namespace SoilHeat.Hpc.Testing;

/// <summary>Comparisons that fail on NaN.</summary>
internal static class Near
{
    public static void Equal(double expected, double actual, double tolerance) =>
        Assert.True(
            Math.Abs(expected - actual) <= tolerance,
            $"Expected {expected:R} ± {tolerance:G3}, got {actual:R}."
        );

    public static void Equal(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (var i = 0; i < expected.Length; i++)
        {
            if (!(Math.Abs(expected[i] - actual[i]) <= tolerance))
            {
                Assert.Fail(
                    $"At {i} of {expected.Length}: expected {expected[i]:R} ± {tolerance:G3}, got {actual[i]:R}."
                );
            }
        }
    }
}
