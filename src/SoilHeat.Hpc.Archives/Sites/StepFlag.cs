namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>The flag of one step of an input: a <see cref="Quality"/>, or missing. The highest stands.</summary>
internal static class StepFlag
{
    public const byte Interpolated = (byte)Quality.Interpolated;
    public const byte Edge = (byte)Quality.Edge;
    public const byte Doubtful = (byte)Quality.Doubtful;
    public const byte Missing = byte.MaxValue;
}
