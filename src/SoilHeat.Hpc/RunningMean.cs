namespace SoilHeat.Hpc;

internal static class RunningMean
{
    /// <summary>
    /// The mean over a window centred on each step, of finite values. An even window takes half of each end, so a
    /// wave of that period cancels without a shift. Near the record's ends the nearest whole window stands in.
    /// </summary>
    public static double[] Centred(ReadOnlySpan<double> values, int window)
    {
        if (values.IsEmpty)
        {
            return [];
        }

        // A sum about the first value keeps its digits.
        window = Math.Clamp(window, 1, values.Length);
        var origin = values[0];
        var sum = 0.0;
        foreach (var value in values[..window])
        {
            sum += value - origin;
        }

        var means = GC.AllocateUninitializedArray<double>(values.Length);
        var middle = (window - 1) / 2;
        var entering = values[window..];
        var sliding = means.AsSpan(middle + 1, entering.Length);
        var count = (double)window;
        var notYetEntered = window % 2 == 0 ? 0.5 : 0;
        means.AsSpan(0, middle + 1).Fill(origin + sum / window);
        for (var n = 0; n < entering.Length; n++)
        {
            var change = entering[n] - values[n];
            sum += change;
            sliding[n] = origin + (sum - notYetEntered * change) / count;
        }

        means.AsSpan(middle + 1 + entering.Length).Fill(origin + sum / window);
        return means;
    }
}
