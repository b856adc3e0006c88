namespace SoilHeat.Hpc;

internal static class RunningMean
{
    /// <summary>
    /// The mean over a window centred on each step, of finite values. An even window takes half of each end, so a
    /// wave of that period cancels without a shift. Near the record's ends the nearest whole window stands in.
    /// </summary>
    public static double[] Centred(ReadOnlySpan<double> values, int window)
    {
        // Sums about the first value keep their digits on long records.
        var sums = new double[values.Length + 1];
        for (var n = 0; n < values.Length; n++)
        {
            sums[n + 1] = sums[n] + (values[n] - values[0]);
        }

        window = Math.Clamp(window, 1, Math.Max(1, values.Length));
        var means = new double[values.Length];
        for (var n = 0; n < means.Length; n++)
        {
            var early = Math.Clamp(n - window / 2, 0, values.Length - window);
            var late = Math.Clamp(n - (window - 1) / 2, 0, values.Length - window);
            var bothWindows = sums[early + window] - sums[early] + sums[late + window] - sums[late];
            means[n] = values[0] + bothWindows / (2 * window);
        }

        return means;
    }
}
