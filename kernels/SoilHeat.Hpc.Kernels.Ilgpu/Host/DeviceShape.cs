using System.Numerics;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>A kernel as it is compiled.</summary>
/// <param name="Run">Its method.</param>
/// <param name="Width">Steps or sets in one of its packs.</param>
/// <param name="OctetsOf">The real type, if its packs hold <see cref="Octet{TAlias, T}"/>s.</param>
/// <param name="GroupOnProcessor">Threads to a group on a processor, which runs a whole group on one core.</param>
internal readonly record struct DeviceKernel<TJob>(
    Action<TJob> Run,
    int Width = 1,
    Type? OctetsOf = null,
    int GroupOnProcessor = 64
);

/// <summary>
/// How work is cut for a kind of device. A GPU wants very many light threads. A processor behind OpenCL wants a few
/// that each fill its vectors, and data that stays in its cache.
/// </summary>
/// <param name="HasLightThreads">Whether the kernels are those of a GPU.</param>
/// <param name="FilterLanes">Threads in a launch of the filter kernel, at most.</param>
/// <param name="OutputBytes">What one launch writes, at most.</param>
/// <param name="PlanCost">What a set and a step are taken to cost, as a share of what they cost SIMD.</param>
internal sealed record DeviceShape(bool HasLightThreads, int FilterLanes, long OutputBytes, double PlanCost)
{
    public static DeviceShape Gpu { get; } = new(HasLightThreads: true, 1 << 16, 128 << 20, PlanCost: 0.2);

    public static DeviceShape Processor { get; } = new(HasLightThreads: false, 512, 16 << 20, PlanCost: 4);

    /// <summary>A GPU's kernels, in a processor's amounts.</summary>
    public static DeviceShape PlainProcessor { get; } = Processor with { HasLightThreads = true };

    public static DeviceShape Of(DeviceInfo device)
    {
        if (device.IsGpu)
        {
            return Gpu;
        }

        // The emulator is there to debug a GPU's kernels, and vectors of floats are compiled under the name of doubles.
        var hasVectors = device.Kind == DeviceKind.OpenCL && device.SupportsDoubles;
        return hasVectors ? Processor : PlainProcessor;
    }

    /// <summary>Eight steps at a time on a GPU, and four vectors on a processor.</summary>
    public DeviceKernel<MixtureLaunch<T>> Mixtures<T>()
        where T : unmanaged, INumber<T>
    {
        if (HasLightThreads)
        {
            return Mixtures<Twice<Twice<Twice<One<T>, T>, T>, T>, T>(null);
        }

        return typeof(T) == typeof(double)
            ? Mixtures<Twice<Twice<Octet<float, T>, T>, T>, T>(typeof(T))
            : Mixtures<Twice<Twice<Octet<double, T>, T>, T>, T>(typeof(T));
    }

    /// <summary>One set to a thread on a GPU, and two vectors of them on a processor.</summary>
    public DeviceKernel<ColumnLaunch<T>> Columns<T>()
        where T : unmanaged, INumber<T>
    {
        if (HasLightThreads)
        {
            return Columns<One<T>, T>(null);
        }

        return typeof(T) == typeof(double)
            ? Columns<Twice<Octet<float, T>, T>, T>(typeof(T))
            : Columns<Twice<Octet<double, T>, T>, T>(typeof(T));
    }

    private static DeviceKernel<MixtureLaunch<T>> Mixtures<TPack, T>(Type? octetsOf)
        where TPack : unmanaged, IPack<TPack, T>
        where T : unmanaged, INumber<T> => new(MixtureKernel<TPack, T>.Run, TPack.Width, octetsOf);

    private static DeviceKernel<ColumnLaunch<T>> Columns<TPack, T>(Type? octetsOf)
        where TPack : unmanaged, IPack<TPack, T>
        where T : unmanaged, INumber<T> => new(ColumnKernel<TPack, T>.Run, TPack.Width, octetsOf, GroupOnProcessor: 1);
}
