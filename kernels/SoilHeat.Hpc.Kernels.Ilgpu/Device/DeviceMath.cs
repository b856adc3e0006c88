using System.Numerics;
using System.Reflection;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR;
using ILGPU.IR.Intrinsics;
using ILGPU.IR.Values;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// Single instructions on floats or doubles, which ILGPU does not map for a generic number. The bodies serve the
/// emulator, and each device gets its own instruction.
/// </summary>
internal static class DeviceMath
{
    // $ is the real type's suffix in PTX. {0} to {3} are the arguments in OpenCL, whose own fmin, fmax and fabs
    // are slow on a processor.
    private static readonly Dictionary<string, (string? Ptx, string OpenCL)> Instructions = new()
    {
        [nameof(Fma)] = ("fma.rn.$", "fma({0}, {1}, {2})"),
        [nameof(Min)] = ("min.$", "{0} < {1} ? {0} : {1}"),
        [nameof(Max)] = ("max.$", "{0} > {1} ? {0} : {1}"),
        [nameof(Abs)] = ("abs.$", "{0} > -{0} ? {0} : -{0}"),
        [nameof(Truncate)] = ("cvt.rzi.s32.$", "{0}"),
        [nameof(Real)] = ("cvt.rn.$.s32", "{0}"),
        [nameof(Spread)] = (null, "{0}"),
        [nameof(Step)] = (null, "{0} > {1} ? {3} : {2}"),
        [nameof(AddLanes)] = (null, "{0}.s0 + {0}.s1 + {0}.s2 + {0}.s3 + ({0}.s4 + {0}.s5 + {0}.s6 + {0}.s7)"),
    };

    [IntrinsicImplementation]
    public static T Fma<T>(T a, T b, T c)
        where T : INumber<T> => T.MultiplyAddEstimate(a, b, c);

    [IntrinsicImplementation]
    public static T Min<T>(T a, T b)
        where T : INumber<T> => a < b ? a : b;

    [IntrinsicImplementation]
    public static T Max<T>(T a, T b)
        where T : INumber<T> => a > b ? a : b;

    [IntrinsicImplementation]
    public static T Abs<T>(T a)
        where T : INumber<T> => T.Abs(a);

    [IntrinsicImplementation]
    public static int Truncate<T>(T a)
        where T : INumber<T> => int.CreateTruncating(a);

    [IntrinsicImplementation]
    public static T Real<T>(int whole)
        where T : INumber<T> => T.CreateTruncating(whole);

    /// <summary>For an <see cref="Octet{TAlias, T}"/>: a value in every lane.</summary>
    [IntrinsicImplementation]
    public static TAlias Spread<T, TAlias>(T value)
        where T : INumber<T>
        where TAlias : INumber<TAlias> => TAlias.CreateTruncating(value);

    /// <summary>For an <see cref="Octet{TAlias, T}"/>: a choice in each lane.</summary>
    [IntrinsicImplementation]
    public static T Step<T>(T level, T limit, T otherwise, T above)
        where T : INumber<T> => level > limit ? above : otherwise;

    /// <summary>For an <see cref="Octet{TAlias, T}"/>: the sum of its lanes.</summary>
    [IntrinsicImplementation]
    public static T AddLanes<TAlias, T>(TAlias lanes)
        where TAlias : INumber<TAlias>
        where T : INumber<T> => T.CreateTruncating(lanes);

    /// <summary>
    /// A context that can compile the kernels, for the devices that <paramref name="addDevices"/> enables.
    /// </summary>
    public static Context CreateContext(Action<Context.Builder> addDevices) =>
        Context.Create(builder =>
        {
            addDevices(builder.EnableAlgorithms().Inlining(InliningMode.Aggressive));
            var intrinsics = builder.GetIntrinsicManager();
            const IntrinsicImplementationMode Mode = IntrinsicImplementationMode.GenerateCode;
            foreach (var name in Instructions.Keys)
            {
                var method = typeof(DeviceMath).GetMethod(name)!;
                intrinsics.RegisterMethod(method, new PTXIntrinsic(typeof(DeviceMath), nameof(EmitPtx), Mode));
                intrinsics.RegisterMethod(method, new CLIntrinsic(typeof(DeviceMath), nameof(EmitOpenCL), Mode));
            }
        });

    public static void EmitPtx(PTXBackend _, PTXCodeGenerator generator, Value call)
    {
        var method = MethodOf(call);
        var suffix = method.GetGenericArguments()[0] == typeof(float) ? "f32" : "f64";
        var arguments = call.Nodes.ToArray().Select(node => generator.LoadPrimitive(node)).ToArray();
        var target = generator.AllocateHardware(call);
        using var command = generator.BeginCommand(Instructions[method.Name].Ptx!.Replace("$", suffix));
        command.AppendArgument(target);
        foreach (var argument in arguments)
        {
            command.AppendArgument(argument);
        }
    }

    public static void EmitOpenCL(CLBackend _, CLCodeGenerator generator, Value call)
    {
        var arguments = call.Nodes.ToArray().Select(node => generator.Load(node)).ToArray();
        using var statement = generator.BeginStatement(generator.Allocate(call));
        foreach (var (i, part) in Instructions[MethodOf(call).Name].OpenCL.Split('{', '}').Index())
        {
            if (i % 2 == 0)
            {
                statement.AppendCommand(part);
            }
            else
            {
                statement.Append(arguments[part[0] - '0']);
            }
        }
    }

    private static MethodBase MethodOf(Value call) => ((MethodCall)call).Target.Source!;
}
