using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>What the CF conventions say of stored numbers: which are missing, and how the rest are packed.</summary>
internal static class CfValues
{
    private static readonly string[] RangeNames = ["valid_range", "valid_min", "valid_max"];

    /// <summary>A variable's values in its units, with NaN for missing.</summary>
    public static double[] Read(NetCdfFile file, Variable variable)
    {
        var attributes = variable.Attributes;
        var values = file.ReadNumbers(variable);
        var fill = attributes.Numbers("_FillValue") is [var stated, ..] ? stated : DefaultFill(variable.Type);
        foreach (var code in Stored(variable, "missing_value").Append(fill).Distinct())
        {
            Remove(values, code);
        }

        var range = ValidRange(variable);
        if (variable.Type.Kind == StoredKind.Signed && attributes.Is("_Unsigned", "true"))
        {
            AsUnsigned(values, variable.Type);
            AsUnsigned(range, variable.Type);
        }

        // A range is of the stored values, but some writers give one of the unpacked values, in their type.
        var scale = Packing(file, variable, "scale_factor") ?? 1;
        var offset = Packing(file, variable, "add_offset") ?? 0;
        var rangeType = RangeNames
            .Select(name => attributes.GetValueOrDefault(name)?.Type)
            .FirstOrDefault(type => type is not null);
        var isRangeUnpacked = variable.Type.Kind != StoredKind.Float && rangeType?.Kind == StoredKind.Float;
        if (scale != 1 || offset != 0 || rangeType is not null)
        {
            Unpack(values, scale, offset, range[0], range[1], isRangeUnpacked);
        }

        return values;
    }

    /// <summary>What the library leaves where nothing was written. Bytes have none that counts as missing.</summary>
    private static double DefaultFill(StoredType type) =>
        type switch
        {
            { Size: 1 } => double.NaN,
            { Kind: StoredKind.Float } => 9.9692099683868690e36,
            { Kind: StoredKind.Signed } => 1 - Math.ScaleB(1, 8 * type.Size - 1),
            _ => Math.ScaleB(1, 8 * type.Size) - 1,
        };

    /// <summary>An attribute's numbers, rounded as the variable's own are. Some writers give them as text.</summary>
    private static double[] Stored(Variable variable, string name)
    {
        var numbers = variable.Attributes.Numbers(name);
        if (double.TryParse(variable.Attributes.Text(name), CultureInfo.InvariantCulture, out var spelt))
        {
            numbers = [spelt];
        }

        return Array.ConvertAll(numbers, number => variable.Type.IsSingle ? Singles.Widen((float)number) : number);
    }

    /// <summary>The lowest and the highest valid value; NaN for no limit.</summary>
    private static double[] ValidRange(Variable variable)
    {
        if (Stored(variable, "valid_range") is [_, _] range)
        {
            return range;
        }

        return
        [
            Stored(variable, "valid_min").FirstOrDefault(double.NaN),
            Stored(variable, "valid_max").FirstOrDefault(double.NaN),
        ];
    }

    private static double? Packing(NetCdfFile file, Variable variable, string name)
    {
        if (!variable.Attributes.TryGetValue(name, out var attribute))
        {
            return null;
        }

        if (
            attribute.Numbers is [var number]
            || double.TryParse(attribute.Text, CultureInfo.InvariantCulture, out number)
        )
        {
            return number;
        }

        throw new InputException(
            $"{file.Bytes.Source}: the {name} of {Wording.Quote(variable.Name)} is not one number. "
                + "Correct it with ncatted."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Remove(double[] values, double code)
    {
        var rest = values.AsSpan();
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(rest);
        foreach (ref var vector in vectors)
        {
            var isCode = Vector.Equals(vector, Vector.Create(code));
            vector = Vector.ConditionalSelect(isCode, Vector.Create(double.NaN), vector);
        }

        foreach (ref var value in rest[(vectors.Length * Vector<double>.Count)..])
        {
            value = value == code ? double.NaN : value;
        }
    }

    private static void AsUnsigned(double[] values, StoredType type)
    {
        foreach (ref var value in values.AsSpan())
        {
            value += value < 0 ? Math.ScaleB(1, 8 * type.Size) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unpack(
        double[] values,
        double scale,
        double offset,
        double low,
        double high,
        bool isRangeUnpacked
    )
    {
        foreach (ref var value in values.AsSpan())
        {
            var unpacked = value * scale + offset;
            var tested = isRangeUnpacked ? unpacked : value;
            value = tested < low || tested > high ? double.NaN : unpacked;
        }
    }
}
