namespace SoilHeat.Hpc.Kernels.Tests;

/// <summary>Random shared series and sets, with every kind of term.</summary>
internal sealed class MixtureCases
{
    private const int Waters = 3;
    private const int Rungs = 9;

    private readonly Random _random;

    public MixtureCases(int length, double tolerance, int seed)
    {
        _random = new Random(seed);
        double[][] waters = [Water(length, 0.001), Water(length, 0), Water(length, 0.3)];
        var ladder = Enumerable.Range(0, Rungs).Select(rung => Case.Signal(length, seed + rung));
        Shared = new SharedSeries([.. waters, .. ladder], tolerance);
        var untilGap = Enumerable.Range(0, length).Select(n => n % 97 < 10 ? 0.0 : 97 - n % 97);
        Target = new ScoreTarget(Case.Signal(length, 2), Case.Signal(length, 3), Case.Signal(length, 4), [.. untilGap]);
    }

    public SharedSeries Shared { get; }

    public ScoreTarget Target { get; }

    public Mixture[] Sets(int count) => [.. Enumerable.Range(0, count).Select(_ => Set())];

    // Drying, sudden rain and noise.
    private double[] Water(int length, double noise)
    {
        var series = new double[length];
        var water = 0.4 * _random.NextDouble();
        for (var n = 0; n < length; n++)
        {
            water = _random.Next(300) == 0 ? 0.45 : water * 0.996;
            series[n] = water + noise * _random.NextDouble();
        }

        return series;
    }

    private Mixture Set() => new([.. Enumerable.Range(0, _random.Next(1, 4)).Select(_ => Term())], _random.Next(4));

    private Term Term()
    {
        var scale = 4 * _random.NextDouble() - 2;
        var weight = _random.Next(3) == 0 ? null : Curve(-1, 2);
        var row = Waters + _random.Next(3);
        var rowsLeft = Waters + Rungs - row;
        return _random.Next(3) switch
        {
            0 => new(scale, row, weight),
            1 => new(scale, row, weight, Rung: Curve(0, rowsLeft - 1)),
            _ => new(
                scale,
                row,
                weight,
                Blend: [.. Enumerable.Range(0, rowsLeft).Select(_ => _random.NextDouble() - 0.4)]
            ),
        };
    }

    // Smooth or jagged, short or long, rising or falling with water, and cut off at or within its ends.
    private Curve Curve(double least, double greatest)
    {
        var segments = _random.GetItems([1, 2, 7, 40, 200], 1)[0];
        var isJagged = _random.Next(4) == 0;
        var table = new double[segments + 1];
        for (var knot = 0; knot <= segments; knot++)
        {
            var share = isJagged ? _random.NextDouble() : Math.Sqrt((double)knot / segments);
            table[knot] = least + (greatest - least) * share;
        }

        var perWater = segments / (0.3 + 0.2 * _random.NextDouble());
        var origin = 0.2 * segments * (_random.NextDouble() - 0.5);
        if (_random.Next(4) == 0)
        {
            perWater = -perWater;
            origin += segments;
        }

        var firstShare = _random.Next(2) == 0 ? 1 : _random.NextDouble();
        var cut = _random.Next(2) * 0.3 * segments * _random.NextDouble();
        return new(
            _random.Next(Waters),
            _random.Next(Waters),
            perWater * firstShare,
            perWater * (1 - firstShare),
            origin,
            cut,
            segments - cut,
            table
        );
    }
}
