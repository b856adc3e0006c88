using System.Numerics;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>The shape of a sudden departure of a plate from its course.</summary>
internal static class Pulse
{
    private const double MaxHours = 2.5;
    private const double LoneHours = 1;

    // A pulse is over when it has fallen below this share of its height, and no faster than the daily wave bends.
    private const double ReturnShare = 0.25;

    // W/m² per minute²: how fast the daily wave itself turns away from a straight line.
    private const double UsualBend = 8e-4;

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
        var width = Vector<double>.Count;
        for (var from = 2; from + 1 < values.Length; from += width)
        {
            if (from + width < values.Length && !HasJumpOver(values, from, size))
            {
                continue;
            }

            for (var n = from; n < from + width; n++)
            {
                if (Math.Abs(JumpInto(values, n)) > size)
                {
                    steps.Add(n);
                }
            }
        }

        return steps;
    }

    /// <summary>
    /// The steps from the onset of a lone jump to the end of its decay; null unless the plate comes back to its course
    /// within an hour.
    /// </summary>
    public static int? LengthOf(double[] values, int onset, TimeAxis time)
    {
        var excess = MeanExcess(values, [onset], Math.Max(2, time.StepsIn(MaxHours)));
        var (length, height) = Top(excess);
        var returns = length < excess.Length && length <= Math.Max(2, time.StepsIn(LoneHours));
        return returns && Math.Sign(excess[0]) * excess[length] >= -height / 2 ? EndOfDecay(excess, 1, time) : null;
    }

    /// <summary>The same for like pulses that are known to end, from their mean shape.</summary>
    public static int LengthOfAll(double[] values, IReadOnlyList<int> onsets, TimeAxis time)
    {
        double[] spacings = [.. onsets.Skip(1).Zip(onsets, (later, earlier) => later - earlier)];
        var longest = (int)double.MinNumber(Math.Max(2, time.StepsIn(MaxHours)), Evidence.Median(spacings) - 1);
        var excess = MeanExcess(values, onsets, longest);

        // What is left at the end is the bend of the daily wave, which grows with the square of the time.
        for (var k = 0; k < excess.Length; k++)
        {
            excess[k] -= excess[^1] * (k + 1.0) * (k + 2) / (excess.Length * (excess.Length + 1.0));
        }

        return Math.Max(1, EndOfDecay(excess, onsets.Count, time));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasJumpOver(double[] values, int from, double size)
    {
        var change = new Vector<double>(values, from) - new Vector<double>(values, from - 1);
        var wideChange = new Vector<double>(values, from + 1) - new Vector<double>(values, from - 2);
        return Vector.GreaterThanAny(Vector.Abs(1.5 * change - 0.5 * wideChange), new Vector<double>(size));
    }

    /// <summary>The steps until the excess has fallen most of the way back, and its height.</summary>
    private static (int Length, double Height) Top(double[] excess)
    {
        var height = 0.0;
        var length = 0;
        while (length < excess.Length && Math.Sign(excess[0]) * excess[length] >= ReturnShare * height)
        {
            height = Math.Max(height, Math.Abs(excess[length]));
            length++;
        }

        return (length, height);
    }

    private static int EndOfDecay(double[] excess, int pulses, TimeAxis time)
    {
        var length = Top(excess).Length;
        var minutes = time.Step.TotalMinutes;
        double Settled() => minutes * UsualBend * (length + 2) * minutes / Math.Sqrt(pulses);
        while (length + 1 < excess.Length && Math.Sign(excess[0]) * (excess[length] - excess[length + 1]) > Settled())
        {
            length++;
        }

        return length;
    }

    /// <summary>
    /// Over the line through the two readings before each onset, for as many steps as any has a reading.
    /// </summary>
    private static double[] MeanExcess(double[] values, IReadOnlyList<int> onsets, int longest)
    {
        var means = new List<double>();
        for (var k = 0; k <= longest; k++)
        {
            var sum = 0.0;
            var count = 0;
            foreach (var onset in onsets)
            {
                if (onset >= 2 && onset + k < values.Length)
                {
                    var slope = values[onset - 1] - values[onset - 2];
                    var excess = values[onset + k] - values[onset - 1] - (k + 1) * slope;
                    sum += double.IsNaN(excess) ? 0 : excess;
                    count += double.IsNaN(excess) ? 0 : 1;
                }
            }

            if (count == 0)
            {
                break;
            }

            means.Add(sum / count);
        }

        return [.. means];
    }
}
