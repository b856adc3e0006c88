using System.Runtime.CompilerServices;
using ILGPU;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>The device memory of one call, handed out from the front.</summary>
/// <param name="memory">All of it.</param>
/// <param name="leftover">What the call before said that it left at the front; null if nothing.</param>
internal sealed class Arena(ArrayView<byte> memory, object? leftover)
{
    /// <summary>What aligning the parts of a call may cost.</summary>
    public const int Slack = 16 * Alignment;

    private const int Alignment = 256;

    private long _taken;

    public object? Leftover => leftover;

    /// <summary>Room for some values. It is never empty, since a driver takes no empty view.</summary>
    public ArrayView<T> Take<T>(long count)
        where T : unmanaged
    {
        var bytes = Math.Max(1, count) * Unsafe.SizeOf<T>();
        var part = memory.SubView(_taken, bytes);
        _taken += (bytes + Alignment - 1) / Alignment * Alignment;
        return part.Cast<T>();
    }
}
