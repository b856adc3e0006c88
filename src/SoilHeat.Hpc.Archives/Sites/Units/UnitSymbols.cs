namespace SoilHeat.Hpc.Archives.Sites.Units;

/// <summary>The symbols and words that units are spelt with.</summary>
internal static class UnitSymbols
{
    public static readonly Measure Metre = new(1, Length: 1);
    public static readonly Measure Watt = new(1, Mass: 1, Length: 2, Time: -3);
    public static readonly Measure WattsPerSquareMetre = Watt with { Length = 0 };
    public static readonly Measure Celsius = new(1, Heat: 1);
    public static readonly Measure Kelvin = Celsius with { Offset = -273.15 };
    public static readonly Measure Fahrenheit = new(5.0 / 9, Heat: 1) { Offset = -160.0 / 9 };

    // The calorie and the Btu are those of the International Table, as in UDUNITS.
    private const double Calorie = 4.1868;
    private const double Btu = 1055.05585262;
    private const double Langley = 41840;

    private static readonly Measure Second = new(1, Time: 1);
    private static readonly Measure Joule = Watt with { Time = -2 };
    private static readonly Measure Kilogram = new(1, Mass: 1) { HasGrams = true };

    /// <summary>Null if it is unknown. Case counts only where it tells two apart, as mega from milli.</summary>
    public static Measure? Of(string word) =>
        word switch
        {
            "MW" => Watt.Scaled(1e6),
            "MJ" => Joule.Scaled(1e6),
            "oF" => Fahrenheit,
            _ => InLowerCase(word.ToLowerInvariant())
                ?? (word is [_, _, _, .., 's' or 'S'] ? InLowerCase(word[..^1].ToLowerInvariant()) : null),
        };

    private static Measure? InLowerCase(string word) =>
        word switch
        {
            "w" or "watt" => Watt,
            "kw" or "kilowatt" => Watt.Scaled(1e3),
            "mw" or "milliwatt" => Watt.Scaled(1e-3),
            "uw" or "µw" or "μw" or "microwatt" => Watt.Scaled(1e-6),
            "j" or "joule" => Joule,
            "kj" or "kilojoule" => Joule.Scaled(1e3),
            "megajoule" => Joule.Scaled(1e6),
            "wh" => Joule.Scaled(3600),
            "kwh" => Joule.Scaled(3.6e6),
            "erg" => Joule.Scaled(1e-7),
            "cal" or "calorie" => Joule.Scaled(Calorie),
            "kcal" => Joule.Scaled(1e3 * Calorie),
            "mcal" => Joule.Scaled(1e-3 * Calorie),
            "btu" => Joule.Scaled(Btu),
            "ly" or "langley" => Joule.Times(Metre, -2).Scaled(Langley),
            "m" or "meter" or "metre" => Metre,
            "dm" => Metre.Scaled(0.1),
            "cm" or "centimeter" or "centimetre" => Metre.Scaled(0.01),
            "mm" or "millimeter" or "millimetre" => Metre.Scaled(0.001),
            "in" or "inch" or "inches" => Metre.Scaled(0.0254),
            "ft" or "foot" or "feet" => Metre.Scaled(0.3048),
            "l" or "liter" or "litre" => new(1e-3, Length: 3),
            "ml" or "cc" => new(1e-6, Length: 3),
            "s" or "sec" or "second" => Second,
            "min" or "minute" => Second.Scaled(60),
            "h" or "hr" or "hrs" or "hour" => Second.Scaled(3600),
            "d" or "day" => Second.Scaled(86400),
            "kg" or "kilogram" => Kilogram,
            "g" or "gram" => Kilogram.Scaled(1e-3),
            "c" or "oc" or "celsius" or "celcius" or "centigrade" or "℃" => Celsius,
            "k" or "kelvin" => Kelvin,
            "f" or "fahrenheit" or "℉" => Fahrenheit,
            "%" or "percent" or "pct" => new(0.01),
            "‰" or "permille" => new(0.001),
            "vol"
            or "volume"
            or "volumetric"
            or "vwc"
            or "wfv"
            or "frac"
            or "fraction"
            or "wtr"
            or "water"
            or "soil"
            or "of" => Measure.One,
            "deg" or "degree" or "step" or "timestep" or "interval" or "period" => Measure.One,
            "wt" or "weight" or "mass" or "gravimetric" => Measure.One with { HasGrams = true },
            "v"
            or "mv"
            or "uv"
            or "µv"
            or "μv"
            or "volt"
            or "millivolt"
            or "microvolt"
            or "ma"
            or "ohm"
            or "kohm"
            or "us"
            or "usec"
            or "hz"
            or "count"
            or "pa"
            or "hpa"
            or "kpa"
            or "mb"
            or "mbar"
            or "bar"
            or "mol"
            or "mmol"
            or "umol"
            or "µmol"
            or "μmol"
            or "ppm" => Measure.One with
            {
                IsForeign = true,
            },
            _ => null,
        };
}
