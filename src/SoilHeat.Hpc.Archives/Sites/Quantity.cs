namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>
/// A kind of measurement: its unit, the values that it can take, and the smallest jump that may be a spike.
/// </summary>
internal sealed record Quantity(string Unit, double Low, double High, double SpikeFloor = 0)
{
    public static readonly Quantity Flux = new("W/m²", -1500, 1500);
    public static readonly Quantity Longwave = new("W/m²", 40, 1000);
    public static readonly Quantity Temperature = new("°C", -80, 90);
    public static readonly Quantity SoilTemperature = new("°C", -60, 80, 5);
    public static readonly Quantity Water = new("m³/m³", 0, 1, 0.1);
    public static readonly Quantity Flag = new("", double.MinValue, double.MaxValue) { IsOptional = true };
    public static readonly Quantity Rain = Flag with { Unit = "mm" };
    public static readonly Quantity Snow = Flag with { Unit = "cm" };

    private static readonly string[] OtherFluxUnits = ["MJ", "KJ", "KW", "MW", "MV", "UV", "CAL"];

    /// <summary>It only serves the checks, so no result needs it.</summary>
    public bool IsOptional { get; init; }

    /// <summary>Brings one file's column into this unit, and returns the unit that it was in.</summary>
    public string Convert(Span<double> values, string statedUnit, SiteSettings settings, string place)
    {
        var stated = statedUnit.ToUpperInvariant().Replace(" ", "");
        if (Unit == "W/m²" && OtherFluxUnits.Any(start => stated.StartsWith(start, StringComparison.Ordinal)))
        {
            throw new InputException(
                $"{place} is in {Wording.Quote(statedUnit)}; it must be in W/m². Convert it, or name another column."
            );
        }

        if (
            Unit == "°C"
            && stated.Replace("_", "")
                is "F"
                    or "°F"
                    or "DEGF"
                    or "DEGREEF"
                    or "DEGREESF"
                    or "FAHRENHEIT"
                    or "DEGREEFAHRENHEIT"
        )
        {
            Rescale(values, 5.0 / 9, -160.0 / 9);
            return "°F";
        }

        if (Unit == "°C" && IsKelvin(values))
        {
            Rescale(values, 1, -273.15);
            return "K";
        }

        if (Unit == "m³/m³" && stated.Replace("^", "") is "KGM-2" or "KG/M2" or "MM")
        {
            throw new InputException(
                $"{place} is in {Wording.Quote(statedUnit)}, the water of a whole layer; it must be a share of the "
                    + "volume. Divide it by the layer's thickness, or name another column."
            );
        }

        if (Unit == "m³/m³" && (settings.WaterUnit ?? WaterUnitOf(values, stated)) == WaterUnit.Percent)
        {
            Rescale(values, 0.01, 0);
            return "%";
        }

        return Unit;
    }

    private static void Rescale(Span<double> values, double factor, double offset) =>
        Readings.Map(values, values, values, (value, _) => factor * value + System.Numerics.Vector.Create(offset));

    private static WaterUnit WaterUnitOf(ReadOnlySpan<double> values, string stated)
    {
        var aboveOne = Screening.CountWithin(values, 1.0001, 100);
        var aboveZero = Screening.CountWithin(values, 1e-9, 100);
        return stated.Contains('%') || aboveOne > 0.1 * aboveZero ? WaterUnit.Percent : WaterUnit.Fraction;
    }

    private bool IsKelvin(ReadOnlySpan<double> values)
    {
        var asKelvin = Screening.CountWithin(values, 180, 370);
        return asKelvin > 0 && asKelvin > Screening.CountWithin(values, Low, High);
    }
}
