using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Kernels.Planning;

namespace SoilHeat.Hpc.Kernels.Simd;

/// <summary>
/// A plan as small matrices that advance it one block at a time. A block's output is its own input through a
/// triangular matrix, plus the history of all earlier blocks, which the state holds on a <see cref="BlockBasis"/>.
/// A recursion is solved within the block beforehand, so it runs in the same loop as a convolution.
/// </summary>
internal sealed unsafe class BlockTables
{
    /// <summary>Longer blocks cost more in the triangle, and shorter ones more in the modes.</summary>
    public const int Block = 32;

    // Pinned, so that the matrices stay aligned; the pointers below are valid while this object lives.
    private readonly double[] _storage;

    public BlockTables(FilterPlan plan, Loops loops)
    {
        var width = loops.Width;
        var filter = new ModalFilter(plan, 2 * Block, Block + 1);
        var powers = Powers(filter.Rates);
        var basis = new BlockBasis(plan, filter, powers);
        Plan = plan;
        Loops = loops;
        Taps = filter.Taps;
        Rank = RoundUp(basis.Rank, 2);
        DistantRank = RoundUp(basis.DistantRank, 2);
        Moments = RoundUp(Rank, width);
        DistantMoments = RoundUp(DistantRank, width);
        SmoothMoments = RoundUp(BlockBasis.Smooth, width);
        Modes = RoundUp(filter.Rates.Length, width);
        SlowModes = basis.SlowModes / width * width;

        _storage = GC.AllocateArray<double>(
            8 + Block * (width + Rank + Moments) + Moments * Rank + Modes * (1 + DistantRank + DistantMoments),
            pinned: true
        );
        WithinBlock = Align((double*)Unsafe.AsPointer(ref _storage[0]));
        HistoryToOutput = WithinBlock + Block * width;
        BlockToMoments = HistoryToOutput + Block * Rank;
        MomentsToHistory = BlockToMoments + Block * Moments;
        Decay = MomentsToHistory + Moments * Rank;
        MomentsToModes = Decay + Modes;
        ModesToHistory = MomentsToModes + Modes * DistantRank;

        FillBlock(filter, basis);
        FillModes(filter, basis, powers);
        if (plan.PointSamples)
        {
            LeadIn = [.. Enumerable.Range(0, 2 * Block).Select(lag => ModalFilter.LeadIn(plan, lag))];
            LeadInModes =
            [
                .. filter.Rates.Select(rate => ModalFilter.LeadInShare(rate) * Math.Exp(-rate * (Block - 1))),
            ];
        }
    }

    public FilterPlan Plan { get; }

    /// <summary>The loops whose vector width the matrices are laid out for.</summary>
    public Loops Loops { get; }

    public double[] Taps { get; }

    /// <summary>Sizes of the basis and of its distant part, padded as columns.</summary>
    public int Rank { get; }

    public int DistantRank { get; }

    /// <summary>The same sizes, padded as rows.</summary>
    public int Moments { get; }

    public int DistantMoments { get; }

    public int SmoothMoments { get; }

    /// <summary>Slowest first.</summary>
    public int Modes { get; }

    public int SlowModes { get; }

    /// <summary>
    /// The state is the modes, the last block's moments, and the history that the next block will receive.
    /// </summary>
    public int StateLength => Modes + 2 * Moments;

    /// <summary>
    /// Input to output within a block: the first columns of a Toeplitz matrix, which repeat down its diagonal.
    /// </summary>
    public double* WithinBlock { get; }

    /// <summary>History to output. This matrix and those below are stored column by column.</summary>
    public double* HistoryToOutput { get; }

    /// <summary>A block to its moments.</summary>
    public double* BlockToMoments { get; }

    /// <summary>Moments to the history in the next block.</summary>
    public double* MomentsToHistory { get; }

    /// <summary>Each mode's decay over one block.</summary>
    public double* Decay { get; }

    /// <summary>Moments to modes.</summary>
    public double* MomentsToModes { get; }

    /// <summary>Modes to history.</summary>
    public double* ModesToHistory { get; }

    /// <summary>For point samples: what to take off the first two blocks, per unit of the first sample.</summary>
    public double[] LeadIn { get; } = [];

    /// <summary>What to take off the modes after those blocks.</summary>
    public double[] LeadInModes { get; } = [];

    /// <summary>The tables of a plan, built on first use.</summary>
    public static BlockTables Of(FilterPlan plan, Loops loops)
    {
        if (plan.Tables is BlockTables known && known.Loops == loops)
        {
            return known;
        }

        var tables = new BlockTables(plan, loops);
        plan.Tables = tables;
        return tables;
    }

    public static double* Align(double* pointer) => (double*)(((nuint)pointer + 63) & ~(nuint)63);

    private static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    private static double[] Powers(double[] rates)
    {
        var powers = new double[rates.Length * Block];
        for (var k = 0; k < rates.Length; k++)
        {
            var row = powers.AsSpan(k * Block, Block);
            row[0] = 1;
            for (var known = 1; known < Block; known *= 2)
            {
                VectorMath.AddScaled(row.Slice(known, known), Math.Exp(-rates[k] * known), row);
            }
        }

        return powers;
    }

    private void FillBlock(ModalFilter filter, BlockBasis basis)
    {
        var response = filter.ResponseWithinBlock(Plan.IsRecursion, Block);
        for (var column = 0; column < Loops.Width; column++)
        {
            response
                .AsSpan(0, Block - column)
                .CopyTo(new Span<double>(WithinBlock + column * Block + column, Block - column));
        }

        Span<double> history = stackalloc double[Block];
        for (var a = 0; a < basis.Rank; a++)
        {
            history.Clear();
            var toOutput = new Span<double>(HistoryToOutput + a * Block, Block);
            for (var r = 0; r < Block; r++)
            {
                BlockToMoments[(Block - 1 - r) * Moments + a] = basis[a][r];
                VectorMath.AddScaled(history, basis[a][r], filter.Head.AsSpan(1 + r));
                if (Plan.IsRecursion)
                {
                    VectorMath.AddScaled(toOutput[r..], -basis[a][r], response);
                }
                else
                {
                    toOutput[r] = basis[a][r];
                }
            }

            for (var b = 0; b < basis.Rank; b++)
            {
                MomentsToHistory[a * Moments + b] = VectorMath.Dot(basis[b], history);
            }
        }
    }

    private void FillModes(ModalFilter filter, BlockBasis basis, double[] powers)
    {
        for (var k = 0; k < filter.Rates.Length; k++)
        {
            Decay[k] = Math.Exp(-filter.Rates[k] * Block);
            var amplitude = filter.Amplitudes[k] * Decay[k] * powers[k * Block + 1];
            for (var a = 0; a < (k < SlowModes ? BlockBasis.Smooth : basis.DistantRank); a++)
            {
                var moment = VectorMath.Dot(basis[a], powers.AsSpan(k * Block));
                MomentsToModes[a * Modes + k] = moment;
                ModesToHistory[k * DistantMoments + a] = amplitude * moment;
            }
        }
    }
}
