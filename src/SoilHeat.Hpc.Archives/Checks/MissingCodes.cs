using System.Numerics;
using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>
/// Codes for a missing value that lie within the quantity's range, such as −99. A true reading of −99 joins its
/// neighbours, so a value counts as a code when it is repeated and mostly stands apart from them.
/// </summary>
internal sealed class MissingCodes() : Check<SensorSeries>("missing-codes")
{
    private const double UsualChanges = 4;
    private const double LeapFlux = 30;

    private static readonly double[] Codes = [99, 99.9, 99.99, 99.999, 999, 999.9, 999.99];

    public override IEnumerable<Finding> Examine(SensorSeries sensor)
    {
        var values = sensor.Values;
        var suspects = sensor.Column.Quantity.High < Codes[0] ? [] : Suspects(values);
        suspects =
            sensor.Role == Role.Plate
                ? [.. suspects.Union(OfOtherCodes(values, sensor.Time.PerDay)).Order()]
                : suspects;
        if (suspects.Count < 2)
        {
            yield break;
        }

        var limit = UsualChanges * Screening.Changes(values).Mean;
        foreach (var same in suspects.GroupBy(step => values[step]).Where(same => same.Count() >= 2))
        {
            var runs = Stretch.Joined(same.Select(step => new Stretch(step, step + 1)));
            if (2 * runs.Count(run => StandsApart(values, run, limit)) > runs.Count)
            {
                var code = Invariant($"{same.Key}");
                var reason =
                    $"{sensor.Name} reads exactly {code} on {Evidence.Steps(runs, sensor.Time)}, far from the readings "
                    + "beside them. It was taken for a missing code, and they became gaps.";
                yield return Evidence.Removal(sensor, runs, reason, $"To say so, pass --missing {code}.");
            }
        }
    }

    /// <summary>The steps with one of the few values that a plate leaps to at several times of day.</summary>
    private static IEnumerable<int> OfOtherCodes(double[] values, int day)
    {
        var leaps = Pulse.JumpsOver(values, LeapFlux).Where(step => values[step] != values[step - 1]);
        var byValue = leaps.GroupBy(step => values[step], step => step % day);
        var repeated = byValue.Where(slots => slots.Distinct().Count() >= 3).OrderByDescending(slots => slots.Count());
        foreach (var code in repeated.Take(3).Select(slots => slots.Key))
        {
            for (var step = Array.IndexOf(values, code); step >= 0; step = Array.IndexOf(values, code, step + 1))
            {
                yield return step;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> Suspects(double[] values)
    {
        var steps = new List<int>();
        var width = Vector<double>.Count;
        for (var from = 0; from < values.Length; from += width)
        {
            if (from + width <= values.Length && !MayHoldCode(Vector.Abs(new Vector<double>(values, from))))
            {
                continue;
            }

            for (var n = from; n < Math.Min(from + width, values.Length); n++)
            {
                if (Math.Abs(values[n]) >= Codes[0] && Codes.Contains(Math.Abs(values[n])))
                {
                    steps.Add(n);
                }
            }
        }

        return steps;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool MayHoldCode(Vector<double> sizes)
    {
        var near99 = Vector.LessThanOrEqual(Vector.Abs(sizes - new Vector<double>(99.5)), new Vector<double>(0.5));
        var large = Vector.GreaterThanOrEqual(sizes, new Vector<double>(999));
        return (near99 | large) != Vector<long>.Zero;
    }

    /// <summary>Both neighbours are far off on the same side, or are missing.</summary>
    private static bool StandsApart(double[] values, Stretch run, double limit)
    {
        var code = values[run.From];
        var before = run.From > 0 ? values[run.From - 1] - code : double.NaN;
        var after = run.To < values.Length ? values[run.To] - code : double.NaN;
        if (double.IsNaN(before) && double.IsNaN(after))
        {
            return run.Length > 1;
        }

        return !(Math.Abs(before) <= limit) && !(Math.Abs(after) <= limit) && !(before * after < 0);
    }
}
