namespace SoilHeat.Hpc.Archives;

/// <summary>A file or a site's data cannot be used. The message names the place, the cause and the way out.</summary>
/// <param name="message">Text for the user.</param>
/// <param name="cause">The lower-level failure, if there was one.</param>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The file is sound but holds no rows, so a site that has other files does without it.</summary>
    internal bool HasNoRows { get; init; }

    /// <summary>The file is not whole, so none of its columns can be trusted.</summary>
    internal bool IsDamage { get; init; }
}
