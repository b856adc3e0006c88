using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>
/// Finds out whether a device had a part in some work, so that it gets no credit for the processor's.
/// </summary>
internal static class DeviceUse
{
    /// <summary>The same engine, which keeps track of whether its device is used.</summary>
    public static EngineOptions Watched(this EngineOptions engine) =>
        engine.Backend is IDevice device ? engine with { Backend = device.Watched() } : engine;

    /// <summary>Whether it has a device, and that has run no kernel since it was <see cref="Watched"/>.</summary>
    public static bool IsIdle(this EngineOptions engine) => engine.Backend is IDevice { HasLaunched: false };

    /// <summary>Names the methods that left the device idle, if there are any.</summary>
    public static Note[] NotesOn(EngineOptions engine, List<string> idle) =>
        idle.Count == 0
            ? []
            : [new(false, $"{string.Join(", ", idle)} ran on the processor: {engine.Backend.Name} had no part.")];
}
