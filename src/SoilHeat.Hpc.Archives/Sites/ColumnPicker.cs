using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>Chooses the columns for each role within one period, and gives them screened and with their flags.</summary>
internal sealed class ColumnPicker(SiteTable table, Range steps, SiteSettings settings, Notes notes)
{
    /// <summary>
    /// The columns that the user named, or else the best standard ones that hold data: measured before filled, single
    /// before averaged.
    /// </summary>
    public SiteColumn[] Pick(Role role)
    {
        if (role.NamedIn(settings) is [_, ..] named)
        {
            return Array.FindAll(Array.ConvertAll(named, name => Require(role, name)), HasData);
        }

        int Rank(ColumnName name) =>
            (name.IsFilled ? 1000 : 0) + 2 * Array.IndexOf(role.Variables, name.Variable) + (name.IsAggregate ? 1 : 0);
        return Lowest([.. table.Columns.Where(column => role.IsStandard(column.Name) && HasData(column))], Rank);
    }

    /// <summary>The replicates at the top level.</summary>
    public SiteColumn[] PickTop(Role role) =>
        role.NamedIn(settings).Length == 0 ? Lowest(Pick(role), name => name.Level) : Pick(role);

    public SiteColumn Require(Role role, string name) =>
        table.Find(name)
        ?? throw new InputException(
            $"--{role.Option} names {Wording.Quote(name)}, but there is no such column.{Wording.Suggest(name, table.Names)} "
                + $"The columns are {Wording.List(table.Names)}."
        );

    public HeightEntry? HeightOf(SiteColumn column) =>
        settings.Heights?.FirstOrDefault(entry => ColumnName.Matches(column.Name, entry.Column));

    /// <summary>Why a role has no column, and the way out.</summary>
    public string WhyNone(Role role) =>
        table.Columns.Where(column => role.Wants(column.Name, settings)).Select(column => column.Name).ToArray()
            is [_, ..] empty
            ? $"{Wording.List(empty)} {(empty.Length == 1 ? "is" : "are")} missing (-9999) or impossible throughout, so there "
                + $"is no {role.Title}. Name another column with --{role.Option}."
            : $"No column has a standard name for the {role.Title} ({string.Join(", ", role.Variables.Take(3))}). "
                + $"Name it with --{role.Option}"
                + (role == Role.Plate ? $", from: {Wording.List(table.Names)}." : ".");

    /// <summary>A column that covers the whole record is not copied, so its spikes go from the table too.</summary>
    public Measurement Measure(SiteColumn column)
    {
        var (name, values) = (
            Wording.Plain(column.Name),
            steps.Equals(0..column.Values.Length) ? column.Values : column.Values[steps]
        );
        if (column.Impossible > 0)
        {
            notes.Warn(
                Invariant(
                    $"{name}: {Wording.Count(column.Impossible, "value")} outside {column.Quantity.Low} to {column.Quantity.High} {column.Quantity.Unit} screened out."
                )
            );
        }

        if (
            Screening.RemoveSpikes(values, settings.SpikeLimit > 0 ? column.Quantity.SpikeFloor : 0, table.Time.Step)
            is > 0
                and var spikes
        )
        {
            notes.Warn($"{name}: {Wording.Count(spikes, "spike")} screened out; --spike-limit 0 keeps them.");
        }

        if (column.FileUnit != column.Quantity.Unit || column.Quantity == Quantity.Water)
        {
            notes.Say(
                $"{(column.Quantity == Quantity.Water ? "Water content" : "Temperature")} was read in "
                    + $"{column.FileUnit}{(column.Quantity == Quantity.Water ? " (--water-unit)" : "")}."
            );
        }

        return new(name, values, FilledSteps(column));
    }

    public bool HasData(SiteColumn column) =>
        Array.FindIndex(column.Values, steps.Start.Value, steps.End.Value - steps.Start.Value, double.IsFinite) >= 0;

    private static SiteColumn[] Lowest(SiteColumn[] columns, Func<ColumnName, int> rank)
    {
        var lowest = columns.Length == 0 ? 0 : columns.Min(column => rank(column.Parts));
        return Array.FindAll(columns, column => rank(column.Parts) == lowest);
    }

    private bool[]? FilledSteps(SiteColumn column)
    {
        if (!column.Parts.IsFilled)
        {
            return null;
        }

        // In daily files FLUXNET's flag is the share of good data; otherwise 0 means measured.
        var isDaily = table.Time.PerDay == 1;
        if (table.Find(column.Name + "_QC") is { } flags)
        {
            return Array.ConvertAll(flags.Values[steps], flag => isDaily ? !(flag >= 1) : flag != 0);
        }

        if (table.Find(ColumnName.Unfilled(column.Name)) is { } measured && HasData(measured))
        {
            return Array.ConvertAll(measured.Values[steps], double.IsNaN);
        }

        notes.Warn(
            $"{Wording.Plain(column.Name)} is gap-filled and nothing shows where, so all of it counts as filled (QC 1)."
        );
        return Array.ConvertAll(column.Values[steps], _ => true);
    }
}
