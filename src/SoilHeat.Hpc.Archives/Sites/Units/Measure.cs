namespace SoilHeat.Hpc.Archives.Sites.Units;

/// <summary>A unit. A value times the factor, plus the offset, is in kg^Mass m^Length s^Time °C^Heat.</summary>
internal sealed record Measure(double Factor, int Mass = 0, int Length = 0, int Time = 0, int Heat = 0)
{
    public static readonly Measure One = new(1);

    public double Offset { get; init; }

    /// <summary>It has a part that none of our quantities has, such as volts.</summary>
    public bool IsForeign { get; init; }

    /// <summary>It was spelt with grams, so a ratio is one of weights.</summary>
    public bool HasGrams { get; init; }

    public bool IsLike(Measure other) =>
        !IsForeign && Mass == other.Mass && Length == other.Length && Time == other.Time && Heat == other.Heat;

    public Measure Scaled(double factor) => this with { Factor = Factor * factor };

    public Measure Times(Measure other, int power) =>
        new(
            Factor * Math.Pow(other.Factor, power),
            Mass + power * other.Mass,
            Length + power * other.Length,
            Time + power * other.Time,
            Heat + power * other.Heat
        )
        {
            Offset = Heat == 0 && power == 1 ? other.Offset : Offset,
            IsForeign = IsForeign || other.IsForeign,
            HasGrams = HasGrams || other.HasGrams,
        };
}
