using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>The shape of a sudden departure of a plate from its course.</summary>
internal static class Pulse
{
    private const double MaxHours = 2.5;

    // A pulse is over when it has fallen below this share of its height, and then by less than these a minute.
    private const double ReturnShare = 0.25;
    private const double SettledShare = 5e-4;
    private const double SettledFlux = 0.07;

    /// <summary>
    /// How much the change into a step exceeds the mean of the changes before and after it, W/m². Conduction keeps this
    /// small, whatever the slope. NaN at the ends of the record and beside a gap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double JumpInto(double[] values, int step)
    {
        if (step < 2 || step + 1 >= values.Length)
        {
            return double.NaN;
        }

        return 1.5 * (values[step] - values[step - 1]) - 0.5 * (values[step + 1] - values[step - 2]);
    }

    /// <summary>The steps whose <see cref="JumpInto"/> exceeds a size, either way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int> JumpsOver(double[] values, double size)
    {
        var steps = new List<int>();
        for (var n = 2; n + 1 < values.Length; n++)
        {
            if (Math.Abs(JumpInto(values, n)) > size)
            {
                steps.Add(n);
            }
        }

        return steps;
    }

    /// <summary>
    /// The steps from the onset of like pulses to the end of their decay, from their mean shape; null if they do not
    /// come back to the course that the plate was on.
    /// </summary>
    public static int? LengthOf(double[] values, IReadOnlyList<int> onsets, TimeAxis time)
    {
        var spacings = onsets.Skip(1).Zip(onsets, (later, earlier) => (double)(later - earlier)).ToArray();
        var longest = (int)double.MinNumber(Math.Max(2, time.StepsIn(MaxHours)), Evidence.Median(spacings) - 1);
        var (excess, count) = MeanExcess(values, onsets, longest);
        if (count == 0)
        {
            return null;
        }

        // The onset's own sign counts, and the top may lie some steps later.
        var sign = Math.Sign(excess[0]);
        var height = 0.0;
        var length = 0;
        while (length <= longest && sign * excess[length] >= ReturnShare * height)
        {
            height = Math.Max(height, sign * excess[length]);
            length++;
        }

        if (length > longest || sign * excess[length] < -height / 2)
        {
            return null;
        }

        var settled = time.Step.TotalMinutes * Math.Max(SettledShare * height, SettledFlux / Math.Sqrt(count));
        while (length < longest && sign * (excess[length] - excess[length + 1]) > settled)
        {
            length++;
        }

        return length;
    }

    /// <summary>Over the line through the two readings before each onset, for those onsets that have no gap.</summary>
    private static (double[] Excess, int Count) MeanExcess(double[] values, IReadOnlyList<int> onsets, int longest)
    {
        var sums = new double[longest + 1];
        var count = 0;
        foreach (var onset in onsets.Where(onset => onset >= 2 && onset + longest < values.Length))
        {
            if (Screening.CountPresent(values.AsSpan(onset - 2, longest + 3)) < longest + 3)
            {
                continue;
            }

            var slope = values[onset - 1] - values[onset - 2];
            for (var k = 0; k <= longest; k++)
            {
                sums[k] += values[onset + k] - values[onset - 1] - (k + 1) * slope;
            }

            count++;
        }

        return (Array.ConvertAll(sums, sum => sum / count), count);
    }
}
