using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Parquet.Meta;

namespace SoilHeat.Hpc.Archives.Tables.ParquetFiles;

/// <summary>A Parquet column of times, which are stored as integers.</summary>
/// <param name="TicksPerUnit">The size of what is counted.</param>
/// <param name="IsTimeOfDay">It counts from midnight, and not from the start of 1970.</param>
/// <param name="IsUtc">It holds instants, which belong to no station's clock yet.</param>
internal sealed record ParquetTimes(double TicksPerUnit, bool IsTimeOfDay, bool IsUtc = false)
{
    /// <summary>Stands for a null among the integers.</summary>
    public const long Missing = long.MinValue;

    private const double Millisecond = TimeSpan.TicksPerMillisecond;
    private const double Microsecond = TimeSpan.TicksPerMicrosecond;

    /// <summary>
    /// Null if the column holds no times. Otherwise it is left declared as plain integers, since Parquet.Net reads
    /// those in every encoding, and times in only some.
    /// </summary>
    public static ParquetTimes? TakeFrom(SchemaElement column)
    {
        ParquetTimes? times = column switch
        {
            { LogicalType.TIMESTAMP: { } stamp } => new(TicksPer(stamp.Unit), false, stamp.IsAdjustedToUTC),
            { LogicalType.TIME: { } clock } => new(TicksPer(clock.Unit), true),
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => new(TimeSpan.TicksPerDay, false),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => new(Millisecond, false),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => new(Microsecond, false),
            { ConvertedType: ConvertedType.TIME_MILLIS } => new(Millisecond, true),
            { ConvertedType: ConvertedType.TIME_MICROS } => new(Microsecond, true),
            _ => null,
        };
        if (times is not null)
        {
            column.LogicalType = null;
            column.ConvertedType = null;
        }

        return times;
    }

    /// <summary>Turns the integers into ticks, in place.</summary>
    /// <returns>The first row that holds no possible time, or −1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ToTicks(long[] stored)
    {
        var origin = IsTimeOfDay ? 0 : DateTime.UnixEpoch.Ticks;
        var earliest = IsTimeOfDay ? 0 : 2 * TimeSpan.TicksPerDay;
        var latest = IsTimeOfDay ? TimeSpan.TicksPerDay : DateTime.MaxValue.Ticks - 2 * TimeSpan.TicksPerDay;
        for (var row = ByVectors(stored, origin, earliest, latest); row < stored.Length; row++)
        {
            if (stored[row] == Missing)
            {
                stored[row] = IsTimeOfDay ? -1 : 0;
                continue;
            }

            // A double holds these to microseconds, and times are kept to the second.
            var elapsed = stored[row] * TicksPerUnit;
            if (origin + elapsed < earliest || origin + elapsed > latest)
            {
                return row;
            }

            stored[row] = origin + (long)elapsed;
        }

        return -1;
    }

    /// <summary>The same by vectors, up to the first that has a null or an impossible time.</summary>
    /// <returns>The rows that were done.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ByVectors(Span<long> stored, long origin, long earliest, long latest)
    {
        var rows = 0;
        foreach (ref var counts in MemoryMarshal.Cast<long, Vector<long>>(stored))
        {
            var elapsed = Vector.ConvertToDouble(counts) * TicksPerUnit;
            var times = Vector.Create((double)origin) + elapsed;
            if (
                Vector.LessThanAny(times, Vector.Create((double)earliest))
                || Vector.GreaterThanAny(times, Vector.Create((double)latest))
                || Vector.Any(counts, Missing)
            )
            {
                break;
            }

            counts = Vector.Create(origin) + Vector.ConvertToInt64Native(elapsed);
            rows += Vector<long>.Count;
        }

        return rows;
    }

    private static double TicksPer(TimeUnit unit) =>
        unit switch
        {
            { MILLIS: not null } => Millisecond,
            { MICROS: not null } => Microsecond,
            _ => 1.0 / TimeSpan.NanosecondsPerTick,
        };
}
