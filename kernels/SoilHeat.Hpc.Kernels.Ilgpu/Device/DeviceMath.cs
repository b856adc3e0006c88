using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR;
using ILGPU.IR.Intrinsics;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// A fused multiply-add for kernels. ILGPU does not map <see cref="Math.FusedMultiplyAdd"/> for any device.
/// </summary>
internal static class DeviceMath
{
    [IntrinsicImplementation]
    public static double Fma(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);

    /// <summary>
    /// A context that can compile the kernels, for the devices that <paramref name="addDevices"/> enables.
    /// </summary>
    public static Context CreateContext(Action<Context.Builder> addDevices) =>
        Context.Create(builder =>
        {
            addDevices(builder.EnableAlgorithms().Inlining(InliningMode.Aggressive));
            var fma = typeof(DeviceMath).GetMethod(nameof(Fma))!;
            var intrinsics = builder.GetIntrinsicManager();
            intrinsics.RegisterMethod(
                fma,
                new PTXIntrinsic(typeof(DeviceMath), nameof(EmitPtx), IntrinsicImplementationMode.GenerateCode)
            );
            intrinsics.RegisterMethod(
                fma,
                new CLIntrinsic(typeof(DeviceMath), nameof(EmitOpenCL), IntrinsicImplementationMode.GenerateCode)
            );
        });

    public static void EmitPtx(PTXBackend _, PTXCodeGenerator generator, Value call)
    {
        var a = generator.LoadPrimitive(call[0]);
        var b = generator.LoadPrimitive(call[1]);
        var c = generator.LoadPrimitive(call[2]);
        var target = generator.AllocateHardware(call);
        using var command = generator.BeginCommand("fma.rn.f64");
        command.AppendArgument(target);
        command.AppendArgument(a);
        command.AppendArgument(b);
        command.AppendArgument(c);
    }

    public static void EmitOpenCL(CLBackend _, CLCodeGenerator generator, Value call)
    {
        var a = generator.Load(call[0]);
        var b = generator.Load(call[1]);
        var c = generator.Load(call[2]);
        using var statement = generator.BeginStatement(generator.Allocate(call));
        statement.AppendCommand("fma");
        statement.BeginArguments();
        statement.AppendArgument(a);
        statement.AppendArgument(b);
        statement.AppendArgument(c);
        statement.EndArguments();
    }
}
