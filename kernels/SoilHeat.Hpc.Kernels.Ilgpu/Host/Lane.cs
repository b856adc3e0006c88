using System.Runtime.CompilerServices;
using static SoilHeat.Hpc.Kernels.Ilgpu.FilterLaunch;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>One thread's work: a stretch of a record, from a state. The caller keeps the memory pinned.</summary>
/// <param name="column">The plan, from <see cref="LaneTables.Column"/>.</param>
/// <param name="state">The state before the stretch. A run without output replaces it by the state after.</param>
/// <param name="record">The whole record, or null for zeros.</param>
/// <param name="length">Samples in the record.</param>
/// <param name="start">Where the stretch starts.</param>
/// <param name="output">The whole record's results, or null.</param>
internal readonly unsafe struct Lane(
    double[] column,
    double[] state,
    double* record,
    int length,
    int start,
    double* output
)
{
    public double[] Column => column;

    public double[] State => state;

    public bool SharesInputWith(Lane other) => Record == other.Record && Start == other.Start;

    private double* Record => record;

    private int Start => start;

    /// <summary>
    /// Copies blocks of input into this lane's place in a staging array, with what each kernel does to them first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(FilterKind kind, int from, int blocks, Eight* to, int stride)
    {
        var baseline = kind == FilterKind.HalfOrder && record != null ? record[0] : 0;
        for (long b = 0, n = (long)start + from; b < blocks; b++, n += Block)
        {
            if (baseline == 0 && n + Block <= length)
            {
                to[b * stride] = *(Eight*)(record + n);
                continue;
            }

            for (var i = 0; i < Block; i++)
            {
                ((double*)(to + b * stride))[i] = record == null ? 0 : record[Math.Min(n + i, length - 1)] - baseline;
            }
        }

        if (kind == FilterKind.Trapezoid && start == 0 && from == 0)
        {
            *(double*)to = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int from, int blocks, Eight* results, int stride)
    {
        for (long b = 0, n = (long)start + from; b < blocks && n < length; b++, n += Block)
        {
            if (n + Block <= length)
            {
                *(Eight*)(output + n) = results[b * stride];
            }
            else
            {
                new Span<double>(results + b * stride, (int)(length - n)).CopyTo(
                    new Span<double>(output + n, (int)(length - n))
                );
            }
        }
    }
}
