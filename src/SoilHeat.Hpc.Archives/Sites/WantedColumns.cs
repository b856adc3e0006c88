using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>Decides by its name whether a column is read, and as what.</summary>
internal sealed class WantedColumns(Role[] roles, IReadOnlyList<Period> periods)
{
    // A site of daily files asks about the same names thousands of times.
    private readonly Dictionary<string, Quantity?> _known = [];

    /// <summary>Null for a column that no role wants.</summary>
    public Quantity? QuantityOf(string column)
    {
        if (!_known.TryGetValue(column, out var quantity))
        {
            quantity = RoleOf(column)?.Quantity ?? (IsFlag(column) ? Quantity.Flag : null);
            _known[column] = quantity;
        }

        return quantity;
    }

    private Role? RoleOf(string column) =>
        Array.Find(roles, role => periods.Any(period => role.Wants(column, period.Settings)));

    private bool IsFlag(string column) =>
        column.EndsWith("_QC", StringComparison.OrdinalIgnoreCase)
        && ColumnName.Parse(column[..^3]).IsFilled
        && QuantityOf(column[..^3]) is not null;
}
