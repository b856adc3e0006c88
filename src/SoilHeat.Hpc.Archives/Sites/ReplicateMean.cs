using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>
/// The mean of replicates. Each step takes the best that it has: measured before gap-filled before doubtful. Replicates
/// differ, so a plain mean would step when one drops out, and an inversion would magnify the step. There the mean of
/// all is estimated instead, from how those that remain went with it in the nearest weeks.
/// </summary>
internal sealed class ReplicateMean
{
    private const int BlockDays = 7;
    private const double FadeHours = 6;

    // An estimate that explains less of the mean than this counts as gap-filled.
    private const double MinRSquared = 0.95;

    private readonly Measurement[] _replicates;
    private readonly TimeAxis _time;
    private readonly double[] _mean;
    private readonly Grade[] _grades;
    private readonly bool[] _isEstimatedPoorly;

    // How many replicates each step's mean has.
    private readonly int[] _counts;

    private ReplicateMean(Measurement[] replicates, TimeAxis time)
    {
        _replicates = replicates;
        _time = time;
        _mean = new double[time.Count];
        _grades = new Grade[time.Count];
        _isEstimatedPoorly = new bool[time.Count];
        _counts = new int[time.Count];
    }

    private enum Grade : byte
    {
        Missing,
        Doubtful,
        Filled,
        Measured,
    }

    /// <param name="replicates">At least one.</param>
    /// <param name="time">Their steps.</param>
    /// <param name="bridgesDropouts">False for the plain mean of those that are present.</param>
    /// <returns>The mean, and the stretches in which it was estimated from fewer than all.</returns>
    public static (Measurement Mean, List<Stretch> Dropouts) Of(
        Measurement[] replicates,
        TimeAxis time,
        bool bridgesDropouts
    )
    {
        if (replicates is [var only])
        {
            return (only, []);
        }

        var mean = new ReplicateMean(replicates, time);
        mean.Average();
        var dropouts = bridgesDropouts ? mean.BridgeDropouts() : [];
        return (mean.ToMeasurement(), dropouts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Grade GradeOf(Measurement replicate, int step)
    {
        if (double.IsNaN(replicate.Values[step]))
        {
            return Grade.Missing;
        }

        if (replicate.Doubtful?[step] == true)
        {
            return Grade.Doubtful;
        }

        return replicate.Filled?[step] == true ? Grade.Filled : Grade.Measured;
    }

    private bool IsUsed(Measurement replicate, int step) =>
        _counts[step] > 0 && GradeOf(replicate, step) == _grades[step];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Average()
    {
        for (var n = 0; n < _mean.Length; n++)
        {
            var best = Grade.Missing;
            var sum = 0.0;
            var count = 0;
            foreach (var replicate in _replicates)
            {
                var grade = GradeOf(replicate, n);
                if (grade > best)
                {
                    best = grade;
                    sum = 0;
                    count = 0;
                }

                if (grade == best && grade != Grade.Missing)
                {
                    sum += replicate.Values[n];
                    count++;
                }
            }

            _mean[n] = sum / count;
            _grades[n] = best;
            _counts[n] = count;
        }
    }

    private List<Stretch> BridgeDropouts()
    {
        var all = CountOfAll();
        var dropouts = Stretch.Where(Array.ConvertAll(_counts, count => count > 0 && count < all));
        if (dropouts.Count == 0)
        {
            return dropouts;
        }

        var lines = Array.ConvertAll(_replicates, replicate => LinesByBlock(replicate, all));
        return dropouts.FindAll(dropout => Estimate(dropout, lines));
    }

    /// <summary>The most replicates that are present together for half a day in all.</summary>
    private int CountOfAll()
    {
        var steps = 0;
        for (var count = _replicates.Length; count > 1; count--)
        {
            steps += _counts.AsSpan().Count(count);
            if (steps >= Math.Max(8, _time.PerDay / 2))
            {
                return count;
            }
        }

        return 1;
    }

    /// <summary>
    /// For each block, the line of the whole mean on one replicate, from the nearest blocks that show it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LineFit[] LinesByBlock(Measurement replicate, int all)
    {
        var block = BlockDays * _time.PerDay;
        var own = new LineFit[_mean.Length / block + 1];
        for (var n = 0; n < _mean.Length; n++)
        {
            if (_counts[n] >= all && _grades[n] != Grade.Doubtful && IsUsed(replicate, n))
            {
                own[n / block] += LineFit.Of(replicate.Values[n], _mean[n]);
            }
        }

        var lines = new LineFit[own.Length];
        for (var at = 0; at < own.Length; at++)
        {
            lines[at] = own[at];
            for (var reach = 1; reach < own.Length && lines[at].Count < block; reach++)
            {
                lines[at] += at - reach >= 0 ? own[at - reach] : default;
                lines[at] += at + reach < own.Length ? own[at + reach] : default;
            }
        }

        return lines;
    }

    /// <returns>
    /// False if none of those that remain was ever present with the others, as after a change of name.
    /// </returns>
    private bool Estimate(Stretch dropout, LineFit[][] lines)
    {
        // What an estimate misses beside the dropout fades into it, so that there is no step at all.
        var fade = _time.Step.TotalHours / FadeHours;
        var missBefore = MissAt(dropout.From - 1, dropout.From, lines);
        var missAfter = MissAt(dropout.To, dropout.To - 1, lines);
        var isEstimated = false;
        for (var n = dropout.From; n < dropout.To; n++)
        {
            var (value, rSquared) = EstimateAt(n, n, lines);
            if (double.IsNaN(value))
            {
                continue;
            }

            var share = (n - dropout.From + 1.0) / (dropout.Length + 1);
            var forward = missBefore * Math.Exp((dropout.From - 1 - n) * fade);
            var backward = missAfter * Math.Exp((n - dropout.To) * fade);
            _mean[n] = value + double.Lerp(forward, backward, share);
            _isEstimatedPoorly[n] = rSquared < MinRSquared;
            isEstimated = true;
        }

        return isEstimated;
    }

    private double MissAt(int step, int neighbour, LineFit[][] lines)
    {
        if (step < 0 || step >= _mean.Length)
        {
            return 0;
        }

        var miss = _mean[step] - EstimateAt(step, neighbour, lines).Value;
        return double.IsNaN(miss) ? 0 : miss;
    }

    /// <summary>From the replicates that are in use at <paramref name="usedAt"/>; NaN if none has a line.</summary>
    private (double Value, double RSquared) EstimateAt(int step, int usedAt, LineFit[][] lines)
    {
        // Lines stand at the middles of their blocks and are blended between, so that they too make no step.
        var position = Math.Max(0, (double)step / (BlockDays * _time.PerDay) - 0.5);
        var block = (int)position;
        var sum = 0.0;
        var count = 0;
        var rSquared = 0.0;
        for (var i = 0; i < _replicates.Length; i++)
        {
            var early = lines[i][block];
            var late = lines[i][Math.Min(block + 1, lines[i].Length - 1)];
            if (IsUsed(_replicates[i], usedAt) && double.IsFinite(early.RSquared + late.RSquared))
            {
                var reading = _replicates[i].Values[step];
                sum += double.Lerp(early.At(reading), late.At(reading), position - block);
                count++;
                rSquared = Math.Max(rSquared, early.RSquared);
            }
        }

        return (sum / count, rSquared);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Measurement ToMeasurement()
    {
        var filled = new bool[_mean.Length];
        var doubtful = new bool[_mean.Length];
        for (var n = 0; n < _mean.Length; n++)
        {
            filled[n] = _grades[n] == Grade.Filled || _isEstimatedPoorly[n];
            doubtful[n] = _grades[n] == Grade.Doubtful;
        }

        var sources = string.Join(", ", _replicates.Select(replicate => replicate.Source));
        return new(sources, _mean, filled.Contains(true) ? filled : null)
        {
            Columns = [.. _replicates.SelectMany(replicate => replicate.Columns)],
            Doubtful = doubtful.Contains(true) ? doubtful : null,
        };
    }
}
