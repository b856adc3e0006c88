using System.Globalization;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>
/// Arrow stores a zoned time as UTC, and keeps the zone in a schema of its own within the Parquet file.
/// </summary>
internal static class ArrowZone
{
    public const string SchemaKey = "ARROW:schema";

    /// <summary>A column's zone, as an IANA name or an offset; null if it has none.</summary>
    public static string? Of(string encodedSchema, string column)
    {
        using var reader = new ArrowStreamReader(Convert.FromBase64String(encodedSchema));
        var field = reader.Schema.FieldsList.FirstOrDefault(field => field.Name == column);
        return field?.DataType is TimestampType { Timezone.Length: > 0 } type ? type.Timezone : null;
    }

    /// <summary>
    /// How far a zone's standard time is ahead of UTC in a year, since a station's clock has no summer time. Null if
    /// this machine does not know the zone.
    /// </summary>
    public static TimeSpan? StandardOffset(string zone, int year)
    {
        if (zone is "UTC" or "Etc/UTC" or "GMT" or "Z")
        {
            return TimeSpan.Zero;
        }

        // These are known without a database of zones. The sign in Etc/GMT+7 is the reverse of the usual one.
        if (
            zone.StartsWith("Etc/GMT", StringComparison.Ordinal)
            && sbyte.TryParse(zone[7..], CultureInfo.InvariantCulture, out var west)
        )
        {
            return Math.Abs((int)west) <= 14 ? TimeSpan.FromHours(-west) : null;
        }

        if (DateTimeOffset.TryParseExact(zone, "zzz", CultureInfo.InvariantCulture, default, out var written))
        {
            return written.Offset;
        }

        if (!TimeZoneInfo.TryFindSystemTimeZoneById(zone, out var known))
        {
            return null;
        }

        var january = known.GetUtcOffset(new DateTime(year, 1, 15, 0, 0, 0, DateTimeKind.Utc));
        var july = known.GetUtcOffset(new DateTime(year, 7, 15, 0, 0, 0, DateTimeKind.Utc));
        return january < july ? january : july;
    }
}
