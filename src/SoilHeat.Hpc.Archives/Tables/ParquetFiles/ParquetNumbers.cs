using Parquet.Meta;

namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>A Parquet column of numbers that Parquet.Net reads in no encoding, or in only some.</summary>
/// <param name="Divisor">What the stored integers are divided by.</param>
/// <param name="IsHalf">It holds half-precision numbers, in two bytes each.</param>
internal sealed record ParquetNumbers(double Divisor, bool IsHalf = false)
{
    /// <summary>Null for any other column. Otherwise it is left declared as its plain integers or bytes.</summary>
    public static ParquetNumbers? TakeFrom(SchemaElement column)
    {
        var isInteger = column.Type is Parquet.Meta.Type.INT32 or Parquet.Meta.Type.INT64;
        ParquetNumbers? numbers = column switch
        {
            { LogicalType.FLOAT16: not null } => new(1, IsHalf: true),
            { LogicalType.DECIMAL: { } type } when isInteger => new(Math.Pow(10, type.Scale)),
            { ConvertedType: ConvertedType.DECIMAL } when isInteger => new(Math.Pow(10, column.Scale ?? 0)),
            {
                ConvertedType: ConvertedType.INT_8
                    or ConvertedType.INT_16
                    or ConvertedType.UINT_8
                    or ConvertedType.UINT_16
            } => new(1),
            _ => null,
        };
        if (numbers is not null)
        {
            column.LogicalType = null;
            column.ConvertedType = null;
        }

        return numbers;
    }
}
