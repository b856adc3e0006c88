using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A column of a buried sensor, and its depth in metres.</summary>
internal sealed record BuriedColumn(SiteColumn Column, double Depth);

/// <summary>Chooses the columns for each role within one period.</summary>
internal sealed class ColumnPicker(SitePeriod period)
{
    private SiteTable Table => period.Table;

    private SiteSettings Settings => period.Settings;

    /// <summary>
    /// The columns that the user named, or else the best standard ones that hold data: measured before filled, single
    /// before averaged.
    /// </summary>
    public SiteColumn[] Pick(Role role)
    {
        var named = role.NamedIn(Settings);
        if (named.Length > 0)
        {
            return [.. named.Select(name => Require(role, name)).Where(period.HasData)];
        }

        int Rank(ColumnName name)
        {
            var filled = name.IsFilled ? 1000 : 0;
            var aggregate = name.IsAggregate ? 1 : 0;
            return filled + 2 * Array.IndexOf(role.Variables, name.Variable) + aggregate;
        }

        var standard = Table.Columns.Where(column => role.IsStandard(column.Name) && period.HasData(column));
        return Lowest([.. standard], Rank);
    }

    /// <summary>The replicates at the top level.</summary>
    public SiteColumn[] PickTop(Role role) =>
        role.NamedIn(Settings).Length == 0 ? Lowest(Pick(role), name => name.Level) : Pick(role);

    /// <summary>The columns with data whose depths are known, from the settings or else from the height table.</summary>
    public List<BuriedColumn> PickBuried(Role role, IReadOnlyList<Sensor> named)
    {
        var buried = named
            .Select(sensor => new BuriedColumn(Require(role, sensor.Column), sensor.DepthMetres))
            .ToList();
        if (named.Count == 0 && Settings.Heights is not null)
        {
            foreach (var column in Pick(role))
            {
                if (period.HeightOf(column) is { Depth: > 0 and <= 10 } entry)
                {
                    buried.Add(new(column, entry.Depth.Value));
                }
            }
        }

        return buried.FindAll(sensor => period.HasData(sensor.Column));
    }

    /// <summary>The shallowest plates, and their depth if the height table gives it.</summary>
    public (SiteColumn[] Columns, double? Depth) PickPlates(Notes notes)
    {
        var all = Pick(Role.Plate);
        var listed = ShallowestListed(all);
        var columns = listed?.ToArray() ?? PickTop(Role.Plate);
        string[] others = [.. all.Except(columns).Select(column => column.Name)];
        if (others.Length > 0)
        {
            notes.Say($"{Wording.List(others)} left out, as not at the shallowest plate's depth; --plate chooses.");
        }

        if (columns is [{ Parts.IsFilled: true } first, ..] && Settings.Plates.Count == 0)
        {
            notes.Say($"There is no measured plate column, so the gap-filled {Wording.Plain(first.Name)} was used.");
        }

        return (columns, listed?.Key);
    }

    /// <summary>Why a role has no column, and the way out.</summary>
    public string WhyNone(Role role)
    {
        string[] empty = [.. Table.Columns.Select(column => column.Name).Where(name => role.Wants(name, Settings))];
        if (empty.Length > 0)
        {
            return $"{Wording.List(empty)} {(empty.Length == 1 ? "is" : "are")} missing (-9999) or impossible "
                + $"throughout, so there is no {role.Title}. Name another column with --{role.Option}.";
        }

        var choice = role == Role.Plate ? $", from: {Wording.List(Table.Names)}" : "";
        return $"No column has a standard name for the {role.Title} ({string.Join(", ", role.Variables.Take(3))}). "
            + $"Name it with --{role.Option}{choice}.";
    }

    private static SiteColumn[] Lowest(SiteColumn[] columns, Func<ColumnName, int> rank)
    {
        var lowest = columns.Length == 0 ? 0 : columns.Min(column => rank(column.Parts));
        return Array.FindAll(columns, column => rank(column.Parts) == lowest);
    }

    private SiteColumn Require(Role role, string name) =>
        Table.Find(name)
        ?? throw new InputException(
            $"--{role.Option} names {Wording.Quote(name)}, but there is no such column."
                + $"{Wording.Suggest(name, Table.Names)} The columns are {Wording.List(Table.Names)}."
        );

    private IGrouping<double?, SiteColumn>? ShallowestListed(SiteColumn[] plates)
    {
        if (Settings.PlateDepthMetres is not null)
        {
            return null;
        }

        // A height of 0 means an unknown depth, or a flux that is already at the surface.
        return plates
            .GroupBy(column => period.HeightOf(column)?.Depth)
            .Where(level => level.Key is > 0 and <= 1)
            .MinBy(level => level.Key);
    }
}
