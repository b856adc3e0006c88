using ILGPU;
using SoilHeat.Hpc.Kernels.Planning;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// The kernels on a CUDA or OpenCL device, or on ILGPU's emulator. Open it once and keep it: kernels compile on
/// first use. Calls from several threads take turns.
/// </summary>
public sealed unsafe class DeviceBackend : Backend, IDisposable
{
    private const int TimesPerLaunch = 1 << 22;

    private readonly DeviceSession _session;
    private readonly Lock _turn = new();
    private bool _disposed;

    private DeviceBackend(DeviceInfo device, DeviceSession session)
    {
        Device = device;
        _session = session;
    }

    /// <summary>The device that this backend runs on.</summary>
    public DeviceInfo Device { get; }

    /// <inheritdoc/>
    public override string Name => NameOf(Device.Kind);

    /// <summary>Time spent so far on compiling kernels.</summary>
    public TimeSpan CompileTime => _session.Compiling.Elapsed;

    /// <summary>Time spent so far on copying to and from the device.</summary>
    public TimeSpan TransferTime => _session.Transferring.Elapsed;

    /// <summary>The devices of one kind, usable or not; empty when there is no driver.</summary>
    /// <param name="kind">The driver's family.</param>
    public static IReadOnlyList<DeviceInfo> List(DeviceKind kind)
    {
        using var context = Drivers.Open(kind);
        return [.. Drivers.DevicesOf(context, kind).Select(Drivers.Describe)];
    }

    /// <summary>Opens a device. It never falls back to another kind.</summary>
    /// <param name="kind">The driver's family.</param>
    /// <param name="index">
    /// The device's <see cref="DeviceInfo.Index"/>; when null, the usable GPU with the most memory, or else a CPU.
    /// </param>
    /// <param name="memoryLimitBytes">
    /// Device memory to use, at least 65,536; when null, a quarter of it. Results do not depend on it.
    /// </param>
    /// <exception cref="DeviceException">There is no such device, or it cannot be used.</exception>
    public static DeviceBackend Open(DeviceKind kind, int? index = null, long? memoryLimitBytes = null)
    {
        Guard.AtLeast(memoryLimitBytes ?? 65_536, 65_536, "bytes", nameof(memoryLimitBytes));
        var context = Drivers.Open(kind);
        try
        {
            var devices = Drivers.DevicesOf(context, kind);
            var chosen = Choose(kind, [.. devices.Select(Drivers.Describe)], index);
            var accelerator = devices[chosen.Index].CreateAccelerator(context);
            return new DeviceBackend(
                chosen,
                new DeviceSession(context, accelerator, chosen.IsGpu, memoryLimitBytes ?? chosen.MemoryBytes / 4)
            );
        }
        catch (Exception failure)
        {
            context.Dispose();
            if (IsDriverFailure(failure))
            {
                throw Failed(NameOf(kind), failure);
            }

            throw;
        }
    }

    /// <summary>Frees the device.</summary>
    public void Dispose()
    {
        lock (_turn)
        {
            _session.Dispose();
            _disposed = true;
        }
    }

    internal static string NameOf(DeviceKind kind) =>
        kind switch
        {
            DeviceKind.Cuda => "cuda",
            DeviceKind.OpenCL => "opencl",
            _ => "ilgpu-cpu",
        };

    internal static DeviceInfo Choose(DeviceKind kind, DeviceInfo[] devices, int? index)
    {
        if (devices.Length == 0)
        {
            throw new DeviceException($"The {NameOf(kind)} backend is not available: {Drivers.WhyNone(kind)}");
        }

        if (index < 0 || index >= devices.Length)
        {
            throw new DeviceException(
                $"There is no {NameOf(kind)} device {index}. Choose from: "
                    + $"{string.Join("; ", devices.Select(d => $"{d.Index} {d.Name}"))}."
            );
        }

        var chosen = index is { } asked
            ? devices[asked]
            : devices.MaxBy(device => (device.Problem is null, device.IsGpu, device.MemoryBytes))!;
        if (chosen.Problem is not null)
        {
            throw new DeviceException($"The {NameOf(kind)} device {chosen.Name} cannot be used. {chosen.Problem}");
        }

        return chosen;
    }

    internal override void Filter(
        ReadOnlySpan<FilterPlan> plans,
        ReadOnlySpan<double> inputs,
        Span<double> outputs,
        int length,
        CancellationToken cancellation
    )
    {
        var each = new FilterPlan[outputs.Length / length];
        for (var i = 0; i < each.Length; i++)
        {
            each[i] = plans[i % plans.Length];
        }

        fixed (double* input = inputs)
        fixed (double* output = outputs)
        {
            Filter(each, input, inputs.Length == length ? 0 : length, output, length, cancellation);
        }
    }

    internal override void Score(
        FilterPlan[] plans,
        double[] input,
        ScoreTarget target,
        ScoreSums[] sums,
        Action<int>? progress,
        CancellationToken cancellation
    ) =>
        ForEachFamily(
            plans,
            (members, tables, columns, runner) =>
            {
                var lanes = new Lane[members.Length];
                fixed (double* samples = input)
                {
                    for (var i = 0; i < lanes.Length; i++)
                    {
                        lanes[i] = new Lane(columns[i], new double[tables.StateRows], samples, input.Length, 0, null);
                    }

                    runner.Run(lanes, input.Length, LaneResult.Sums, target, progress);
                }

                foreach (var (member, lane) in members.Zip(lanes))
                {
                    sums[member] = new ScoreSums(
                        lane.State[0],
                        lane.State[1],
                        lane.State[2],
                        lane.State[3],
                        lane.State[4]
                    );
                }
            },
            cancellation
        );

    // Devices have no kernel for mixtures, so those run on the processor.
    internal override void Mix(
        SharedSeries shared,
        Mixture[] sets,
        int start,
        int count,
        double[] outputs,
        CancellationToken cancellation
    ) => Simd.Mix(shared, sets, start, count, outputs, cancellation);

    internal override void ScoreMixtures(
        SharedSeries shared,
        Mixture[] sets,
        ScoreTarget target,
        ScoreSums[] sums,
        Action<int>? progress,
        CancellationToken cancellation
    ) => Simd.ScoreMixtures(shared, sets, target, sums, progress, cancellation);

    internal override void Sinusoid(
        WavePlan plan,
        ReadOnlySpan<double> times,
        Span<double> output,
        CancellationToken cancellation
    )
    {
        fixed (double* from = times)
        fixed (double* to = output)
        {
            Sinusoid(plan, from, to, times.Length, cancellation);
        }
    }

    private static bool IsDriverFailure(Exception failure) =>
        failure
            is ILGPU.Runtime.AcceleratorException
                or InternalCompilerException
                or NotSupportedException
                or DllNotFoundException;

    private static DeviceException Failed(string name, Exception failure) =>
        new(
            $"The {name} device failed: "
                + $"{failure.GetBaseException().Message} Check its driver and free memory, or use the simd backend.",
            failure
        );

    private void Filter(
        FilterPlan[] plans,
        double* inputs,
        int inputStride,
        double* outputs,
        int length,
        CancellationToken cancellation
    ) =>
        ForEachFamily(
            plans,
            (members, tables, columns, runner) =>
            {
                var inSegments = TimeSegments.Pay(members.Length, length);
                var lanes = new Lane[members.Length];
                for (var i = 0; i < members.Length; i++)
                {
                    double* input = inputs + members[i] * inputStride;
                    double* output = outputs + members[i] * length;
                    lanes[i] = new Lane(columns[i], tables.Rest(plans[members[i]], *input), input, length, 0, output);
                    if (inSegments)
                    {
                        TimeSegments.Run(runner, columns[i], lanes[i].State, input, length, output);
                    }
                }

                if (!inSegments)
                {
                    runner.Run(lanes, length, LaneResult.Series);
                }

                foreach (var member in members)
                {
                    tables.MendStart(
                        plans[member],
                        inputs[member * inputStride],
                        new Span<double>(outputs + member * length, length)
                    );
                }
            },
            cancellation
        );

    // Plans of one kind run together. Very slow soils run apart, since their many modes and taps would slow the rest.
    private void ForEachFamily(
        FilterPlan[] plans,
        Action<int[], LaneTables, double[][], LaneRunner> run,
        CancellationToken cancellation
    )
    {
        var families = Enumerable
            .Range(0, plans.Length)
            .GroupBy(i => (plans[i].Kind, IsSlow: plans[i].Fourier < 0.01))
            .SelectMany(family => family.Chunk(1 << 16));
        foreach (var family in families)
        {
            var distinct = family.Select(i => plans[i]).Distinct().ToArray();
            var tables = new LaneTables(distinct);
            var columns = new double[distinct.Length][];
            Workers.For(
                distinct.Length,
                Environment.ProcessorCount,
                i => columns[i] = tables.Column(distinct[i]),
                cancellation
            );
            var columnOf = distinct.Zip(columns).ToDictionary();
            OnDevice(() =>
                run(
                    family,
                    tables,
                    Array.ConvertAll(family, i => columnOf[plans[i]]),
                    new LaneRunner(_session, tables, cancellation)
                )
            );
        }
    }

    private void Sinusoid(WavePlan plan, double* times, double* output, int length, CancellationToken cancellation) =>
        OnDevice(() =>
        {
            var wave = WaveTable.Of(plan);
            double[] table = [.. WaveTable.SineSeries, .. wave.Coefficients];
            var perLaunch = Math.Min(Math.Min(length, TimesPerLaunch), _session.Capacity - table.Length);
            var memory = _session.Reserve(perLaunch + table.Length);
            _session.Upload(table, memory.SubView(perLaunch));
            for (long at = 0; at < length; at += perLaunch)
            {
                cancellation.ThrowIfCancellationRequested();
                var job = new WaveLaunch(
                    (int)Math.Min(perLaunch, length - at),
                    plan.Period,
                    wave.SteadyPhase,
                    wave.SteadyAmplitude,
                    wave.PerOnset,
                    wave.HasTransient ? 1 : 0
                );
                _session.Upload(new Span<double>(times + at, job.Count), memory);
                _session.Launch(job, memory.SubView(perLaunch), memory);
                _session.Download(memory, new Span<double>(output + at, job.Count));
            }
        });

    private void OnDevice(Action work)
    {
        lock (_turn)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            try
            {
                work();
            }
            catch (Exception failure) when (IsDriverFailure(failure))
            {
                throw Failed(Name, failure);
            }
        }
    }
}
