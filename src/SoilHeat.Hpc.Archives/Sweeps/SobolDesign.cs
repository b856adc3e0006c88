using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>
/// Saltelli's design in the unit cube: the draws A, the draws B, and for each dimension A with that one taken from B.
/// Every number is a hash of the seed and its position, so it depends on neither order, threads nor runtime.
/// </summary>
internal sealed class SobolDesign(int dimensions, int samples, long seed, bool quasiRandom)
{
    private const int Resamples = 400;

    // The resamples beyond each end of a 95% interval.
    private const int Tail = Resamples / 40;

    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];

    public int Samples => samples;

    /// <summary>Where a set lies in one dimension's range, from 0 to 1.</summary>
    public double Share(int set, int dimension)
    {
        var (matrix, row) = Math.DivRem(set, samples);
        var isFromB = matrix == 1 || matrix == dimension + 2;
        var coordinate = 2 * dimension + (isFromB ? 1 : 0);
        return quasiRandom ? Halton(row, coordinate) : Uniform(coordinate, row);
    }

    /// <summary>
    /// First-order indices by Saltelli (2010) and total ones by Jansen (1999); NaN if the output does not vary.
    /// </summary>
    public (Estimate First, Estimate Total)[] Indices(double[] outputs, CancellationToken cancellation = default)
    {
        var rows = Enumerable.Range(0, samples).ToArray();
        var whole = IndicesOf(outputs, rows);
        var resampled = new double[Resamples][];
        for (var draw = 0; draw < Resamples; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < samples; i++)
            {
                rows[i] = (int)(Uniform(-1 - draw, i) * samples);
            }

            resampled[draw] = IndicesOf(outputs, rows);
        }

        Estimate WithInterval(int index)
        {
            var sorted = resampled.Select(indices => indices[index]).Order().ToArray();
            return new(whole[index], sorted[Tail], sorted[^(Tail + 1)]);
        }

        return [.. Enumerable.Range(0, dimensions).Select(d => (WithInterval(2 * d), WithInterval(2 * d + 1)))];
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
        var prime = Primes[coordinate];
        var share = 0.0;
        var digitSize = 1.0;
        var digitsBefore = 1L;
        for (var left = samples; left > 0; left /= prime)
        {
            var digit = row % prime;
            row /= prime;
            var hash = Hash(coordinate, digitsBefore);
            var multiplier = 1 + (hash >> 32) % (uint)(prime - 1);
            var scrambled = (multiplier * (uint)digit + (uint)hash) % (uint)prime;
            digitSize /= prime;
            share += digitSize * scrambled;
            digitsBefore = digitsBefore * prime + digit;
        }

        return share + digitSize * Uniform(coordinate, digitsBefore);
    }

    // For each dimension in turn, with a, b and ab the outputs at A, at B and at A with that dimension from B:
    //   first = Σ b·(ab − a) / Σ variance,   total = Σ (ab − a)²/2 / Σ variance
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] IndicesOf(double[] outputs, int[] rows)
    {
        var sum = 0.0;
        foreach (var row in rows)
        {
            sum += outputs[row] + outputs[samples + row];
        }

        var mean = sum / samples / 2;
        var parts = new double[2 * dimensions];
        var variance = 0.0;
        foreach (var row in rows)
        {
            var a = outputs[row] - mean;
            var b = outputs[samples + row] - mean;
            variance += (a * a + b * b) / 2;
            for (var d = 0; d < dimensions; d++)
            {
                var change = outputs[(d + 2) * samples + row] - outputs[row];
                parts[2 * d] += b * change;
                parts[2 * d + 1] += change * change / 2;
            }
        }

        var varies = variance > 1e-18 * samples * (1 + mean * mean);
        return Array.ConvertAll(parts, part => varies ? part / variance : double.NaN);
    }
}
