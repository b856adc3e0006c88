using ILGPU;

namespace SoilHeat.Hpc.Kernels.Ilgpu;

/// <summary>
/// The arguments of <see cref="ColumnKernel{TPack, T}"/>. A tick takes in one step and puts out the step before.
/// </summary>
internal struct ColumnLaunch<T>
    where T : unmanaged
{
    public ArrayView<DeviceLayer<T>> Layers;

    /// <summary>Each observed series' place among the top boundary, the layers and the bottom one.</summary>
    public ArrayView<DevicePlace<T>> Sensors;

    /// <summary>[Base, Slope, Offset][set].</summary>
    public ArrayView<T> Sets;

    /// <summary>[segment][tick][<see cref="TickField"/>].</summary>
    public ArrayView<T> Ticks;

    /// <summary>[each layer's temperature, then the last flux][segment][set].</summary>
    public ArrayView<T> State;

    /// <summary>[segment][tick][set] or, when scoring, [tile][segment][sum][set].</summary>
    public ArrayView<T> Output;

    /// <summary>Sets in units of a pack.</summary>
    public int Packs;

    public int Segments;
    public int LayerCount;
    public int TickCount;
    public int TickLength;
    public T Delay;
    public LaneResult Result;
}

/// <summary>A <see cref="Between"/> in the kernel's precision.</summary>
internal readonly record struct DevicePlace<T>(int Upper, int Lower, T Share)
    where T : unmanaged;

/// <summary>
/// A <see cref="ColumnLayer"/> in the kernel's precision. Its driver comes with each tick. HasOtherSensors is 0 if it
/// lies between the same two sensors as the layer above, and otherwise 1.
/// </summary>
internal readonly record struct DeviceLayer<T>(
    T Above,
    T Below,
    T InertiaPerCapacity,
    T Counted,
    T ShareOfLower,
    int UpperSensor,
    int LowerSensor,
    int HasOtherSensors
)
    where T : unmanaged;

/// <summary>What a tick holds. The host works out all that does not depend on the set, such as the gaps.</summary>
internal static class TickField
{
    /// <summary>1 to step the profile, and 0 to start it afresh.</summary>
    public const int Runs = 0;

    /// <summary>
    /// The bottom's rise since the last tick. Temperatures count from the bottom's, so that floats keep their digits.
    /// </summary>
    public const int BottomRise = 1;

    /// <summary>The output's share of the last tick's flux and of this one's.</summary>
    public const int Share = 2;

    /// <summary>The <see cref="ScoreTarget"/> of the output.</summary>
    public const int Target = 3,
        FirstCovariate = 4,
        SecondCovariate = 5,
        StepsUntilGap = 6;

    /// <summary>Each layer's driver, and after those the observed temperatures.</summary>
    public const int Drivers = 7;
}

/// <summary>Sizes that <see cref="ColumnKernel{TPack, T}"/> is compiled for.</summary>
internal static class ColumnKernel
{
    public const int MaxLayers = 20;

    /// <summary>Ticks whose misses are added up plainly.</summary>
    public const int Tile = 64;
}
