using SoilHeat.Hpc.Kernels;
using static System.FormattableString;

namespace SoilHeat.Hpc;

public sealed partial class ConductionPlan
{
    /// <summary>Runs several plans, which share a backend, on one series or on one series each.</summary>
    /// <param name="plans">At least one plan.</param>
    /// <param name="inputs">One series, or one per plan laid end to end. Every value must be finite.</param>
    /// <param name="outputs">Receives one series per plan, end to end.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static void RunEach(
        IReadOnlyList<ConductionPlan> plans,
        ReadOnlySpan<double> inputs,
        Span<double> outputs,
        CancellationToken cancellation = default
    )
    {
        Guard.AtLeast(plans.Count, 1, "plans");
        if (plans.Any(plan => plan.Backend != plans[0].Backend))
        {
            throw new ArgumentException(
                "The plans have different backends; make them with the same EngineOptions.",
                nameof(plans)
            );
        }

        var length = SeriesLength(outputs, plans.Count);
        if (inputs.Length != length && inputs.Length != outputs.Length)
        {
            throw new ArgumentException(
                $"inputs has {inputs.Length} values; it must have {length} or {outputs.Length}.",
                nameof(inputs)
            );
        }

        Execute([.. plans.Select(plan => plan.Filter)], plans[0].Backend, inputs, outputs, length, cancellation);
    }

    /// <summary>Runs one series into a new array.</summary>
    /// <param name="input">Finite values. Fill gaps first: a missing value would spoil all later results.</param>
    /// <param name="cancellation">Stops the run.</param>
    public double[] Run(ReadOnlySpan<double> input, CancellationToken cancellation = default)
    {
        var output = GC.AllocateUninitializedArray<double>(input.Length);
        RunInto(input, output, cancellation);
        return output;
    }

    /// <summary>
    /// Runs one series into the caller's memory. After the first call the SIMD backend allocates nothing,
    /// unless it spreads 524,288 samples or more over several threads.
    /// </summary>
    /// <param name="input">Finite values. Fill gaps first: a missing value would spoil all later results.</param>
    /// <param name="output">Receives one value per input. It must not overlap the input.</param>
    /// <param name="cancellation">Stops the run.</param>
    public void RunInto(ReadOnlySpan<double> input, Span<double> output, CancellationToken cancellation = default)
    {
        Guard.Length<double>(output, input.Length);
        Execute([Filter], Backend, input, output, input.Length, cancellation);
    }

    /// <summary>Runs many series of one length, each from rest.</summary>
    /// <param name="inputs">The series, end to end. Every value must be finite.</param>
    /// <param name="outputs">Receives the results in the same layout.</param>
    /// <param name="seriesCount">The number of series, at least 1.</param>
    /// <param name="cancellation">Stops the run.</param>
    public void RunBatch(
        ReadOnlySpan<double> inputs,
        Span<double> outputs,
        int seriesCount,
        CancellationToken cancellation = default
    )
    {
        Guard.AtLeast(seriesCount, 1, "series");
        Guard.Length<double>(outputs, inputs.Length);
        Execute([Filter], Backend, inputs, outputs, SeriesLength(outputs, seriesCount), cancellation);
    }

    /// <summary>
    /// Starts a record that will arrive in chunks. The results equal those of <see cref="Run"/> bit for bit.
    /// </summary>
    /// <exception cref="NotSupportedException">The plan's backend is not SIMD.</exception>
    public ConductionFeed StartFeed()
    {
        var stream = Backend.StartStream(Filter)
            ?? throw new NotSupportedException(
                $"Chunks run on the simd backend only, and this plan's is {Backend.Name}. Plan with Backend.Simd."
            );
        return new ConductionFeed(Filter, stream);
    }

    internal static void RequireFinite(ReadOnlySpan<double> input)
    {
        // Larger values could overflow the state; no measurement comes near them.
        var index = VectorMath.FirstOutside(input, -1e100, 1e100);
        if (index >= 0)
        {
            throw new ArgumentException(
                Invariant(
                    $"input[{index}] is {input[index]}; every value must be finite and within ±1e100. Fill gaps first."
                ),
                nameof(input)
            );
        }
    }

    internal static void RequireApart(ReadOnlySpan<double> input, Span<double> output)
    {
        if (input.Overlaps(output))
        {
            throw new ArgumentException("The output overlaps the input; give it memory of its own.", nameof(output));
        }
    }

    internal static void RequireWithinHorizon(FilterPlan plan, long length)
    {
        if (length > plan.Horizon)
        {
            throw new ArgumentException(
                $"The series has {length} samples, but the plan is for at most {plan.Horizon}. "
                    + "Raise EngineOptions.MaxSamples."
            );
        }
    }

    private static int SeriesLength(ReadOnlySpan<double> outputs, int count)
    {
        if (outputs.Length % count != 0)
        {
            throw new ArgumentException(
                $"outputs has {outputs.Length} values, which is not {count} series of one length.",
                nameof(outputs)
            );
        }

        return outputs.Length / count;
    }

    private static void Execute(
        ReadOnlySpan<FilterPlan> plans,
        Backend backend,
        ReadOnlySpan<double> input,
        Span<double> output,
        int length,
        CancellationToken cancellation
    )
    {
        RequireApart(input, output);
        foreach (var plan in plans)
        {
            RequireWithinHorizon(plan, length);
        }

        RequireFinite(input);
        if (length > 0)
        {
            backend.Filter(plans, input, output, length, cancellation);
        }
    }
}
