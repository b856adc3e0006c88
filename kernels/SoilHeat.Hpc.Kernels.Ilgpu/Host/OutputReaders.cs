using System.Numerics;
using ILGPU;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>What becomes of a sweep's outputs. It is given one wave of sets after another.</summary>
internal interface IOutputReader
{
    /// <summary>What the kernel must write.</summary>
    LaneResult Result { get; }

    /// <summary>The device memory that it needs for so many sets, in pieces of so many steps.</summary>
    long Bytes(int sets, int steps);

    /// <param name="device">Holds the pieces.</param>
    /// <param name="memory">Has room for <see cref="Bytes"/>.</param>
    /// <param name="members">The wave's places among the sets of the call.</param>
    /// <param name="sets">Their number, with any padding.</param>
    /// <param name="steps">In a piece, at most.</param>
    IWaveReader<T> Open<T>(DeviceSession device, Arena memory, int[] members, int sets, int steps)
        where T : unmanaged, INumber<T>;
}

/// <summary>Reads the outputs of one wave.</summary>
internal interface IWaveReader<T>
    where T : unmanaged
{
    /// <summary>For <see cref="LaneResult.Sums"/>, the piece's steps are tiles that hold [sum][set].</summary>
    void Read(Piece<T> piece);

    void Finish() { }
}

/// <summary>Adds each set's tiles up on the device, and fetches only its five sums.</summary>
internal sealed class SumReader(ScoreSums[] sums) : IOutputReader
{
    public LaneResult Result => LaneResult.Sums;

    public long Bytes(int sets, int steps) => 2L * SumKernel.SumsPerSet * sets * sizeof(double);

    public IWaveReader<T> Open<T>(DeviceSession device, Arena memory, int[] members, int sets, int steps)
        where T : unmanaged, INumber<T>
    {
        var totals = device.Upload<T>(new T[2 * SumKernel.SumsPerSet * sets], memory);
        return new Wave<T>(device, totals, members, sets, sums);
    }

    private sealed class Wave<T>(DeviceSession device, ArrayView<T> totals, int[] members, int sets, ScoreSums[] sums)
        : IWaveReader<T>
        where T : unmanaged, INumber<T>
    {
        public void Read(Piece<T> piece)
        {
            var job = new SumLaunch<T>(piece.Values, totals, piece.StepStride, piece.Steps);
            device.Launch(new(SumKernel.Run), job, job with { Sums = 0 }, job.Sums);
        }

        public void Finish()
        {
            var found = device.Download(totals, SumKernel.SumsPerSet * sets).ToArray();
            foreach (var (set, member) in members.Index())
            {
                double Sum(int which) => double.CreateTruncating(found[which * sets + set]);
                sums[member] = new(Sum(0), Sum(1), Sum(2), Sum(3), Sum(4));
            }
        }
    }
}

/// <summary>Where a set's output goes, from a step on.</summary>
internal delegate Span<double> OutputOf(int set, int step);

/// <summary>Fetches every output.</summary>
internal sealed class SeriesReader(OutputOf outputOf) : IOutputReader
{
    public LaneResult Result => LaneResult.Series;

    public long Bytes(int sets, int steps) => 0;

    public IWaveReader<T> Open<T>(DeviceSession device, Arena memory, int[] members, int sets, int steps)
        where T : unmanaged, INumber<T> => new Wave<T>(device, members, outputOf);

    private sealed class Wave<T>(DeviceSession device, int[] members, OutputOf outputOf) : IWaveReader<T>
        where T : unmanaged, INumber<T>
    {
        public void Read(Piece<T> piece)
        {
            var last = (piece.Sets - 1) * piece.SetStride + (piece.Steps - 1) * piece.StepStride;
            var values = device.Download(piece.Values, last + 1);
            foreach (var (set, member) in members.Index())
            {
                var output = outputOf(member, piece.FirstStep);
                for (var n = 0; n < piece.Steps; n++)
                {
                    output[n] = double.CreateTruncating(values[set * piece.SetStride + n * piece.StepStride]);
                }
            }
        }
    }
}

/// <summary>Bounds or counts the outputs on the device, and adds what it finds to a histogram.</summary>
internal sealed class BandReader(StepHistogram histogram) : IOutputReader
{
    private const int Bins = StepHistogram.Bins;

    public LaneResult Result => LaneResult.Series;

    public long Bytes(int sets, int steps) => (2L * sizeof(double) + Bins * sizeof(int)) * steps;

    public IWaveReader<T> Open<T>(DeviceSession device, Arena memory, int[] members, int sets, int steps)
        where T : unmanaged, INumber<T> =>
        new Wave<T>(device, memory.Take<T>(2L * steps), memory.Take<int>((long)Bins * steps), histogram);

    private sealed class Wave<T>(
        DeviceSession device,
        ArrayView<T> bounds,
        ArrayView<int> counts,
        StepHistogram histogram
    ) : IWaveReader<T>
        where T : unmanaged, INumber<T>
    {
        public void Read(Piece<T> piece)
        {
            if (histogram.IsCounting)
            {
                Count(piece);
            }
            else
            {
                Widen(piece);
            }
        }

        private void Widen(Piece<T> piece)
        {
            Launch(piece, bins: 0);
            var found = device.Download(bounds, 2 * piece.Steps);
            var low = histogram.Low.AsSpan(piece.FirstStep);
            var high = histogram.High.AsSpan(piece.FirstStep);
            for (var n = 0; n < piece.Steps; n++)
            {
                low[n] = Math.Min(low[n], double.CreateTruncating(found[n]));
                high[n] = Math.Max(high[n], double.CreateTruncating(found[piece.Steps + n]));
            }
        }

        private void Count(Piece<T> piece)
        {
            var edges = device.Stage<T>(2 * piece.Steps);
            for (var n = 0; n < piece.Steps; n++)
            {
                edges[n] = T.CreateTruncating(histogram.Low[piece.FirstStep + n]);
                edges[piece.Steps + n] = T.CreateTruncating(histogram.BinsPerUnit(piece.FirstStep + n));
            }

            device.Upload(edges, bounds);
            Launch(piece, Bins);
            var found = device.Download(counts, Bins * piece.Steps);
            var totals = histogram.Counts.AsSpan(Bins * piece.FirstStep, found.Length);
            for (var bin = 0; bin < found.Length; bin++)
            {
                totals[bin] += (ushort)found[bin];
            }
        }

        private void Launch(Piece<T> piece, int bins)
        {
            var job = new BandLaunch<T>(piece, bounds, counts, bins);
            device.Launch(new(BandKernel.Run), job, job with { Piece = piece with { Steps = 0 } }, piece.Steps);
        }
    }
}
