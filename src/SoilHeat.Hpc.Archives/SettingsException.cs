namespace SoilHeat.Hpc.Archives;

/// <summary>A setting is missing or wrong. The message names the setting and what to pass.</summary>
/// <param name="message">Text for the user.</param>
/// <param name="cause">The lower-level failure, if there was one.</param>
public sealed class SettingsException(string message, Exception? cause = null) : Exception(message, cause);
