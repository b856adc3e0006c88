namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>
/// Saltelli's design in the unit cube: the draws A, the draws B, and for each dimension A with that one taken from B.
/// Every number is a hash of the seed and its position, so it depends on neither order, threads nor runtime.
/// </summary>
internal sealed class SobolDesign(int dimensions, int samples, long seed, bool quasiRandom)
{
    private const int Resamples = 400;

    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];

    public int Samples => samples;

    public double Share(int set, int dimension)
    {
        var (matrix, row) = Math.DivRem(set, samples);
        var coordinate = 2 * dimension + (matrix == 1 || matrix == dimension + 2 ? 1 : 0);
        return quasiRandom ? Halton(row, coordinate) : Uniform(coordinate, row);
    }

    /// <summary>
    /// First-order indices by Saltelli (2010) and total ones by Jansen (1999); NaN if the output does not vary.
    /// </summary>
    public (Estimate First, Estimate Total)[] Indices(double[] outputs)
    {
        var draws = Enumerable
            .Range(0, Resamples)
            .Select(draw => Estimate(outputs, i => (int)(Uniform(-1 - draw, i) * samples)))
            .ToArray();
        Estimate Interval(double value, int at) =>
            draws.Select(draw => draw[at]).Order().ToArray() is var sorted
                ? new(value, sorted[Resamples / 40], sorted[^(Resamples / 40 + 1)])
                : default;
        var whole = Estimate(outputs, i => i);
        return
        [
            .. Enumerable
                .Range(0, dimensions)
                .Select(d => (Interval(whole[2 * d], 2 * d), Interval(whole[2 * d + 1], 2 * d + 1))),
        ];
    }

    // SplitMix64's finaliser.
    private static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    private ulong Hash(long stream, long position) => Mix(Mix(Mix((ulong)seed) ^ (ulong)stream) ^ (ulong)position);

    private double Uniform(long stream, long position) => (Hash(stream, position) >> 11) / (double)(1L << 53);

    // Each digit goes through a random linear map that depends on the digits before it.
    private double Halton(int row, int coordinate)
    {
        var (prime, share, size, prefix) = (Primes[coordinate], 0.0, 1.0, 1L);
        for (var left = samples; left > 0; left /= prime)
        {
            (row, var digit) = Math.DivRem(row, prime);
            var hash = Hash(coordinate, prefix);
            size /= prime;
            share += size * (((1 + (hash >> 32) % (uint)(prime - 1)) * (uint)digit + (uint)hash) % (uint)prime);
            prefix = prefix * prime + digit;
        }

        return share + size * Uniform(coordinate, prefix);
    }

    private double[] Estimate(double[] outputs, Func<int, int> rowOf)
    {
        var rows = Enumerable.Range(0, samples).Select(rowOf).ToArray();
        var mean = rows.Average(row => outputs[row] + outputs[samples + row]) / 2;
        var (sums, variance) = (new double[2 * dimensions], 0.0);
        foreach (var row in rows)
        {
            double a = outputs[row] - mean,
                b = outputs[samples + row] - mean;
            variance += (a * a + b * b) / 2;
            for (var d = 0; d < dimensions; d++)
            {
                var change = outputs[(d + 2) * samples + row] - outputs[row];
                (sums[2 * d], sums[2 * d + 1]) = (sums[2 * d] + b * change, sums[2 * d + 1] + change * change / 2);
            }
        }

        return Array.ConvertAll(sums, sum =>
            variance > 1e-18 * samples * (1 + mean * mean) ? sum / variance : double.NaN
        );
    }
}
