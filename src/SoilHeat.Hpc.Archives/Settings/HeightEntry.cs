namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>
/// One row of the measurement height table. The depth is in metres, positive downward, and null where it is blank.
/// </summary>
internal sealed record HeightEntry(string Column, DateTime Since, double? Depth, string Comment);
