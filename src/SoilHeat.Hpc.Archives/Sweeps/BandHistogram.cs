using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>
/// Quantiles at each of a few steps, without keeping the draws: one pass finds each step's spread, and a second counts
/// the draws in bins across it. Neither depends on the order of the draws.
/// </summary>
/// <param name="histogram">Empty, or filled by a device.</param>
/// <param name="draws">Those that it has counted.</param>
internal sealed class BandHistogram(StepHistogram histogram, int draws)
{
    private const int Bins = StepHistogram.Bins;

    private readonly double[] _low = histogram.Low;
    private readonly double[] _high = histogram.High;
    private readonly ushort[] _counts = histogram.Counts;
    private int _draws = draws;

    public BandHistogram(int steps)
        : this(new(steps), 0) { }

    /// <summary>The first pass.</summary>
    /// <param name="fluxes">Finite values: some draws, one after another.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Widen(ReadOnlySpan<double> fluxes)
    {
        var low = MemoryMarshal.Cast<double, Vector<double>>(_low.AsSpan());
        var high = MemoryMarshal.Cast<double, Vector<double>>(_high.AsSpan());
        for (var from = 0; from < fluxes.Length; from += _low.Length)
        {
            var flux = fluxes.Slice(from, _low.Length);
            var vectors = MemoryMarshal.Cast<double, Vector<double>>(flux);
            for (var i = 0; i < vectors.Length; i++)
            {
                low[i] = Vector.MinNative(low[i], vectors[i]);
                high[i] = Vector.MaxNative(high[i], vectors[i]);
            }

            for (var n = vectors.Length * Vector<double>.Count; n < flux.Length; n++)
            {
                _low[n] = Math.Min(_low[n], flux[n]);
                _high[n] = Math.Max(_high[n], flux[n]);
            }
        }
    }

    /// <summary>
    /// The second pass: counts[n][bin] += 1 at bin = ⌊Bins·(flux[n] − low[n]) / (high[n] − low[n])⌋, or at the last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(ReadOnlySpan<double> fluxes)
    {
        var steps = _low.Length;
        Span<double> binsPerWatt = stackalloc double[steps];
        Span<int> bins = stackalloc int[steps];
        for (var n = 0; n < steps; n++)
        {
            binsPerWatt[n] = histogram.BinsPerUnit(n);
        }

        for (var from = 0; from < fluxes.Length; from += steps)
        {
            FindBins(fluxes.Slice(from, steps), binsPerWatt, bins);
            Add(bins, _counts);
            _draws++;
        }
    }

    /// <summary>Writes the band from a step on. The draws of a bin count as spread evenly across it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteTo(FluxBand band, int start)
    {
        (double Share, double[] Values)[] quantiles = [(0.05, band.P05), (0.5, band.P50), (0.95, band.P95)];
        for (var n = 0; n < _low.Length; n++)
        {
            var counts = _counts.AsSpan(n * Bins, Bins);
            var bin = 0;
            var passed = 0;
            foreach (var (share, values) in quantiles)
            {
                var below = share * _draws;
                var wholeDraws = (int)Math.Ceiling(below);
                while (passed + counts[bin] < wholeDraws)
                {
                    passed += counts[bin];
                    bin++;
                }

                var position = bin + (below - passed) / counts[bin];
                values[start + n] = _low[n] + (_high[n] - _low[n]) * position / Bins;
            }
        }
    }

    // FindBins keeps every bin within the counts. Checking that again, one at a time, would double the work.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ReadOnlySpan<int> bins, ushort[] counts)
    {
        ref var first = ref MemoryMarshal.GetArrayDataReference(counts);
        for (; bins.Length >= 4; bins = bins[4..])
        {
            Unsafe.Add(ref first, (uint)bins[0])++;
            Unsafe.Add(ref first, (uint)bins[1])++;
            Unsafe.Add(ref first, (uint)bins[2])++;
            Unsafe.Add(ref first, (uint)bins[3])++;
        }

        foreach (var bin in bins)
        {
            counts[bin]++;
        }
    }

    // bins[n] = n·Bins + the bin of flux[n]. Floats hold these whole numbers exactly, and every processor converts them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindBins(ReadOnlySpan<double> flux, ReadOnlySpan<double> binsPerWatt, Span<int> bins)
    {
        var fluxes = MemoryMarshal.Cast<double, Vector<double>>(flux);
        var lows = MemoryMarshal.Cast<double, Vector<double>>(_low.AsSpan());
        var scales = MemoryMarshal.Cast<double, Vector<double>>(binsPerWatt);
        var found = MemoryMarshal.Cast<int, Vector<int>>(bins);
        var firstBins = Vector<int>.Indices * Bins;
        var lastBin = Vector.Create(Bins - 1u);
        for (var i = 0; i < found.Length; i++)
        {
            var early = Vector.Floor((fluxes[2 * i] - lows[2 * i]) * scales[2 * i]);
            var late = Vector.Floor((fluxes[2 * i + 1] - lows[2 * i + 1]) * scales[2 * i + 1]);
            var whole = Vector.ConvertToInt32Native(Vector.Narrow(early, late));
            found[i] = firstBins + Vector.AsVectorInt32(Vector.Min(Vector.AsVectorUInt32(whole), lastBin));
            firstBins += Vector.Create(Vector<int>.Count * Bins);
        }

        for (var n = found.Length * Vector<int>.Count; n < bins.Length; n++)
        {
            var bin = (uint)double.ConvertToIntegerNative<int>((flux[n] - _low[n]) * binsPerWatt[n]);
            bins[n] = n * Bins + (int)Math.Min(bin, Bins - 1);
        }
    }
}
