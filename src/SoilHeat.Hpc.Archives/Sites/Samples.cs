namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>Readings at an instant. One at the end of its step lies half a step later than the step's mean.</summary>
internal static class Samples
{
    /// <summary>
    /// The mean between the middle two of six, four or two points, of the polynomial through them all. Each weight is
    /// for a pair of points, from the inside out.
    /// </summary>
    private static readonly double[][] Rules =
    [
        [802.0 / 1440, -93.0 / 1440, 11.0 / 1440],
        [13.0 / 24, -1.0 / 24],
        [0.5],
    ];

    /// <summary>Notes the steps that a file's samples are about to fill.</summary>
    /// <param name="column">The site's.</param>
    /// <param name="samples">The file's.</param>
    /// <param name="steps">The step of each, or −1; null if they are just the site's steps.</param>
    /// <param name="place">Within the step.</param>
    public static void Mark(SiteColumn column, double[] samples, int[]? steps, Stamp place)
    {
        column.SampledAt ??= [.. Enumerable.Repeat(Stamp.Middle, column.Values.Length)];
        for (var row = 0; row < samples.Length; row++)
        {
            var step = steps is null ? row : steps[row];
            var isKept = step >= 0 && (column.Values == samples || double.IsNaN(column.Values[step]));
            if (isKept && !double.IsNaN(samples[row]))
            {
                column.SampledAt[step] = place;
            }
        }
    }

    /// <summary>The mean over each step of the curve through the samples around it, up to three on each side.</summary>
    /// <param name="values">NaN where missing, as the means then are.</param>
    /// <param name="places">Of each within its step.</param>
    public static double[] Means(double[] values, Stamp[] places)
    {
        var means = (double[])values.Clone();
        for (var n = 0; n < means.Length; n++)
        {
            if (places[n] != Stamp.Middle && !double.IsNaN(values[n]))
            {
                means[n] = MeanAt(n, values, places);
            }
        }

        return means;
    }

    public static void Report(List<SiteColumn> columns, TimeSpan step, Notes notes)
    {
        // With fewer than eight samples a day, they say little of the daily wave between them.
        var isCoarse = step > TimeSpan.FromHours(3);
        var text =
            $"The file marks {Wording.List(columns.ConvertAll(column => column.Name), 5)} as sampled at an instant, so "
            + $"each step's mean was {(isCoarse ? "roughly " : "")}estimated from the samples around it. "
            + "If they are means already, correct the file's header.";
        notes.AddOnce(new(isCoarse, text));
    }

    private static double MeanAt(int step, double[] values, Stamp[] places)
    {
        // 0 is the step's own sample, 1 is that at its other end, and so on both ways.
        double Sample(int away)
        {
            var n = places[step] == Stamp.End ? step - away : step + away;
            return n >= 0 && n < values.Length && places[n] == places[step] ? values[n] : double.NaN;
        }

        foreach (var weights in Rules)
        {
            var mean = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                mean += weights[i] * (Sample(-i) + Sample(1 + i));
            }

            if (!double.IsNaN(mean))
            {
                return mean;
            }
        }

        // The sample at the other end is lacking, so the line through the next two stands for it.
        var change = Sample(0) - Sample(-1);
        return double.IsNaN(change) ? Sample(0) : Sample(0) + change / 2;
    }
}
