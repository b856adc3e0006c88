using System.Globalization;

namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>The depths that a file states, in metres and positive downward.</summary>
internal sealed class CfDepths(NetCdfFile file)
{
    /// <summary>These speak of where the station is, or of something other than the sensor.</summary>
    private static readonly string[] OtherLevels =
    [
        "alt",
        "altitude",
        "elev",
        "elevation",
        "orography",
        "asl",
        "amsl",
        "msl",
        "sea",
        "geoid",
        "ellipsoid",
        "datum",
        "geopotential",
        "snow",
        "table",
        "bedrock",
    ];

    private readonly Dictionary<string, double[]?> _known = [];

    /// <summary>The depths along one of a variable's dimensions; null if it is no dimension of depth.</summary>
    public double[]? Along(Variable variable, Dimension dimension)
    {
        // ARM also names the depths of a dimension only by calling them so.
        string[] candidates = [dimension.Name, .. variable.Attributes.Words("coordinates"), "depth"];
        foreach (var coordinate in candidates.Select(file.Find).OfType<Variable>())
        {
            if (coordinate.Has(dimension.Name) && coordinate.Count == dimension.Length && Of(coordinate) is { } depths)
            {
                return depths;
            }
        }

        return null;
    }

    /// <summary>The depth of a whole variable: a scalar coordinate, or an attribute such as OzFlux's height.</summary>
    public double? OfWhole(Variable variable)
    {
        foreach (var coordinate in variable.Attributes.Words("coordinates").Select(file.Find))
        {
            if (coordinate is { Count: 1 } && Of(coordinate) is [var depth])
            {
                return depth;
            }
        }

        var height = Length(variable.Attributes.Text("height"));
        return height < 0 ? -height : null;
    }

    private static double? MetresPer(string unit) =>
        unit.Trim().ToLowerInvariant() switch
        {
            "m" or "meter" or "meters" or "metre" or "metres" => 1,
            "cm" or "centimeter" or "centimeters" or "centimetre" or "centimetres" => 0.01,
            "mm" or "millimeter" or "millimeters" or "millimetre" or "millimetres" => 0.001,
            _ => null,
        };

    /// <summary>A number with its unit, as in -0.08m.</summary>
    private static double? Length(string text)
    {
        var unitStart = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        var isNumber = double.TryParse(
            text[..unitStart],
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        );
        return isNumber && MetresPer(text[unitStart..]) is { } factor ? Math.Round(number * factor, 6) : null;
    }

    private static string NamesOf(Variable coordinate)
    {
        var attributes = coordinate.Attributes;
        var names = $"{coordinate.Name} {attributes.Text("standard_name")} {attributes.Text("long_name")}";
        return names.ToLowerInvariant();
    }

    /// <summary>CF's height and depth count from the surface, whatever else the variable is called.</summary>
    private static bool IsFromSurface(Variable coordinate) =>
        coordinate.Attributes.Text("standard_name") is "height" or "depth"
        || !NamesOf(coordinate).Split(' ', '_', '-', ',', '(', ')').Any(OtherLevels.Contains);

    private double[]? Of(Variable coordinate)
    {
        if (!_known.TryGetValue(coordinate.Name, out var depths))
        {
            depths = ReadIfSound(coordinate);
            _known[coordinate.Name] = depths;
        }

        return depths;
    }

    /// <summary>The run may need no variable that has this coordinate. If it does, it asks for the depth.</summary>
    private double[]? ReadIfSound(Variable coordinate)
    {
        try
        {
            return Read(coordinate);
        }
        catch (InputException fault) when (!fault.IsDamage)
        {
            return null;
        }
    }

    private double[]? Read(Variable coordinate)
    {
        if (
            coordinate.IsText
            || !IsFromSurface(coordinate)
            || MetresPer(coordinate.Attributes.Text("units")) is not { } factor
        )
        {
            return null;
        }

        var levels = Array.ConvertAll(CfValues.Read(file, coordinate), level => Math.Round(level * factor, 6));
        var attributes = coordinate.Attributes;
        var isHeight = attributes.Is("positive", "up") || attributes.Is("standard_name", "height");
        var isDepth = attributes.Is("positive", "down") || NamesOf(coordinate).Contains("depth");

        // Depths are written with either sign. Levels on both sides of the surface are no profile of the soil.
        var isBelow = isDepth && !isHeight && levels.All(level => level >= 0);
        var isNegative = (isDepth || isHeight) && levels.All(level => level <= 0);
        return isBelow || isNegative ? Array.ConvertAll(levels, Math.Abs) : null;
    }
}
