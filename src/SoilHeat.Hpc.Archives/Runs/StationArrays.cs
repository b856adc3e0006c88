using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives;

/// <summary>One column of a station's table in memory.</summary>
/// <param name="Name">As a file would head it, such as <c>G_1_1_1</c>, or as the settings name it.</param>
/// <param name="Values">One for each time. NaN and the usual codes, such as −9999, mark missing values.</param>
/// <param name="Unit">As a file would state it, such as <c>degF</c> or <c>%</c>; empty to have it inferred.</param>
public sealed record StationColumn(string Name, ReadOnlyMemory<double> Values, string Unit = "");

/// <summary>A station's table in memory, for <see cref="Station.FromArrays"/>. The arrays are only read.</summary>
/// <param name="Name">The site.</param>
/// <param name="Times">
/// One for each row, to the second, on the station's clock or of the kind <see cref="DateTimeKind.Utc"/>. Without
/// <see cref="Ends"/>, <see cref="SiteSettings.Stamp"/> says what they mark.
/// </param>
/// <param name="Columns">The measurements. Those that the methods do not use are passed over.</param>
public sealed record StationArrays(string Name, ReadOnlyMemory<DateTime> Times, IReadOnlyList<StationColumn> Columns)
{
    /// <summary>The end of each interval, or empty. If there are ends, the times are the starts.</summary>
    public ReadOnlyMemory<DateTime> Ends { get; init; }

    internal ArrayColumns ToSource() =>
        new(
            Wording.Plain(Name),
            Times,
            Ends,
            [.. Columns.Select(column => new ColumnHeader(column.Name, column.Unit))],
            [.. Columns.Select(column => column.Values)]
        );
}
