namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>One thread's work: a stretch of a record, from a state. The caller keeps the memory pinned.</summary>
/// <param name="column">The plan, from <see cref="LaneTables.Column"/>.</param>
/// <param name="state">The state before the stretch. A run without output replaces it by the state after.</param>
/// <param name="record">The whole record, or null for zeros.</param>
/// <param name="length">Samples in the record.</param>
/// <param name="start">Where the stretch starts.</param>
/// <param name="output">The whole record's results, or null.</param>
internal readonly unsafe struct Lane(double[] column, double[] state, double* record, int length, int start, double* output)
{
    public double[] Column => column;

    public double[] State => state;

    public bool SharesInputWith(Lane other) => Record == other.Record && Start == other.Start;

    private double* Record => record;

    private int Start => start;

    /// <summary>Copies input into one column of a staging array, with what each kernel does to it first.</summary>
    public void Read(FilterKind kind, int from, int count, double* to, int stride)
    {
        var baseline = kind == FilterKind.HalfOrder && record != null ? record[0] : 0;
        for (long i = 0, n = (long)start + from; i < count; i++, n++)
        {
            to[i * stride] = record == null ? 0 : record[Math.Min(n, length - 1)] - baseline;
        }

        to[0] = kind == FilterKind.Trapezoid && start == 0 && from == 0 ? 0 : to[0];
    }

    public void Write(int from, int count, double* results, int stride)
    {
        for (long i = 0, n = (long)start + from; i < count && n < length; i++, n++)
        {
            output[n] = results[i * stride];
        }
    }
}
