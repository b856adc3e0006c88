namespace SoilHeat.Hpc;

/// <summary>The classes that the conductivity models tell apart.</summary>
public enum SoilTexture
{
    /// <summary>Gravel and coarse sand.</summary>
    CoarseSand,

    /// <summary>Medium and fine sand, and soils that are more than 40% sand.</summary>
    FineSand,

    /// <summary>Silt, clay and most loams.</summary>
    SiltClay,

    /// <summary>Peat. Only <see cref="ThermalConductivity.CoteKonrad"/> treats it apart from fine soil.</summary>
    Peat,
}
