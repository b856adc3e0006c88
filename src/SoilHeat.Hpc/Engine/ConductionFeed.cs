using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// One record run through a <see cref="ConductionPlan"/> as a stream of chunks, in constant memory. Not thread-safe.
/// </summary>
public sealed class ConductionFeed
{
    private readonly FilterPlan _plan;
    private readonly IFilterStream _stream;
    private long _pushed;
    private bool _finished;

    internal ConductionFeed(FilterPlan plan, IFilterStream stream)
    {
        _plan = plan;
        _stream = stream;
    }

    /// <summary>Takes the next samples. Results trail them by <see cref="ConductionPlan.LookAheadSteps"/>.</summary>
    /// <param name="chunk">Any number of finite values, in the plan's input unit.</param>
    /// <param name="output">Room for at least as many values as the chunk has. It must not overlap the chunk.</param>
    /// <returns>The number of results written.</returns>
    public int Push(ReadOnlySpan<double> chunk, Span<double> output)
    {
        RequireRoom(output, chunk.Length);
        ConductionPlan.RequireApart(chunk, output);
        ConductionPlan.RequireWithinHorizon(_plan, _pushed + chunk.Length);
        ConductionPlan.RequireFinite(chunk);
        _pushed += chunk.Length;
        return _stream.Push(chunk, output);
    }

    /// <summary>Ends the record and gives the results that were waiting for later samples.</summary>
    /// <param name="output">
    /// Room for <see cref="ConductionPlan.LookAheadSteps"/> values, or for the whole record if it is shorter.
    /// </param>
    /// <returns>The number of results written.</returns>
    public int Finish(Span<double> output)
    {
        RequireRoom(output, (int)Math.Min(_pushed, _plan.Delay));
        _finished = true;
        return _stream.Finish(output);
    }

    private void RequireRoom(Span<double> output, int needed)
    {
        if (_finished)
        {
            throw new InvalidOperationException("This record has been finished. Start another feed for the next.");
        }

        if (output.Length < needed)
        {
            throw new ArgumentException(
                $"output has room for {output.Length} values; it must have room for {needed}.",
                nameof(output)
            );
        }
    }
}
