namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A kind of measurement: its unit, the values that it can take, and the smallest jump that may be a spike.</summary>
internal sealed record Quantity(string Unit, double Low, double High, double SpikeFloor = 0)
{
    public static readonly Quantity Flux = new("W/m²", -1500, 1500);
    public static readonly Quantity Longwave = new("W/m²", 40, 1000);
    public static readonly Quantity Temperature = new("°C", -80, 90);
    public static readonly Quantity SoilTemperature = new("°C", -60, 80, 5);
    public static readonly Quantity Water = new("m³/m³", 0, 1, 0.1);
    public static readonly Quantity Flag = new("", double.MinValue, double.MaxValue);

    /// <summary>Brings one file's column into this unit, and returns the unit that it was in.</summary>
    public string Convert(Span<double> values, string statedUnit, SiteSettings settings, string place)
    {
        var stated = statedUnit.ToUpperInvariant().Replace(" ", "");
        var (unit, factor, offset) = Unit switch
        {
            "°C" when stated is "F" or "°F" or "DEGF" => ("°F", 5.0 / 9, -160.0 / 9),
            "°C" when Screening.CountWithin(values, 180, 370) > Screening.CountWithin(values, Low, High) => (
                "K",
                1,
                -273.15
            ),
            "m³/m³" when (settings.WaterUnit ?? WaterUnitOf(values, stated)) == WaterUnit.Percent => ("%", 0.01, 0),
            "W/m²"
                when Array.Exists(["MJ", "KJ", "KW", "MV", "UV", "CAL"], start =>
                    stated.StartsWith(start, StringComparison.Ordinal)
                ) => throw new InputException(
                $"{place} is in {Wording.Quote(statedUnit)}; it must be in W/m². Convert it, or name another column."
            ),
            _ => (Unit, 1.0, 0.0),
        };
        if (unit != Unit)
        {
            Readings.Map(values, values, values, (value, _) => factor * value + System.Numerics.Vector.Create(offset));
        }

        return unit;
    }

    private static WaterUnit WaterUnitOf(ReadOnlySpan<double> values, string stated) =>
        stated.Contains('%')
        || Screening.CountWithin(values, 1.0001, 100) > 0.1 * Screening.CountWithin(values, 1e-9, 100)
            ? WaterUnit.Percent
            : WaterUnit.Fraction;
}
