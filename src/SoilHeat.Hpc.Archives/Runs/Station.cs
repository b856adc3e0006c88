using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Archives.Tables;

namespace SoilHeat.Hpc.Archives;

/// <summary>One site's files as one screened record with regular steps, ready to process or sweep.</summary>
public sealed class Station
{
    private readonly Notes _notes = [];

    internal Station(SiteFiles site, IReadOnlyList<Period> periods, Role[] roles, CancellationToken cancellation)
    {
        Quantity? QuantityOf(string column) =>
            roles.FirstOrDefault(role => periods.Any(period => role.Wants(column, period.Settings)))?.Quantity
            ?? (
                column.EndsWith("_QC", StringComparison.OrdinalIgnoreCase)
                && ColumnName.Parse(column[..^3]).IsFilled
                && QuantityOf(column[..^3]) is not null
                    ? Quantity.Flag
                    : null
            );

        (Name, Roles, Table) = (
            site.Name,
            roles,
            SiteTable.Read(site, periods[0].Settings, QuantityOf, _notes, cancellation)
        );
        int[] edges = [.. periods.Select(period => Time.IndexFrom(period.From)), Time.Count];
        Periods =
        [
            .. periods
                .Index()
                .Where(p => edges[p.Index] < edges[p.Index + 1])
                .Select(p => new SiteData(Table, edges[p.Index], edges[p.Index + 1], p.Item.Settings, roles, _notes)),
        ];
    }

    /// <summary>The site, as the first file's name gives it.</summary>
    public string Name { get; }

    /// <summary>The steps of every series, on the station's own clock.</summary>
    public TimeAxis Time => Table.Time;

    /// <summary>What reading assumed, repaired or doubts.</summary>
    public IReadOnlyList<Note> Notes => _notes;

    internal SiteTable Table { get; }

    internal Role[] Roles { get; }

    internal SiteData[] Periods { get; }

    internal SiteRecord Record => new(Time, Roles, Periods);

    /// <summary>Reads files of any supported format as one site.</summary>
    /// <param name="inputs">Files, folders or globs.</param>
    /// <param name="settings">How to read and process them.</param>
    /// <param name="referenceColumn">A further column to read, W/m², for a sweep to score against.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="SettingsException">A setting is out of range.</exception>
    /// <exception cref="InputException">A file cannot be read or is ambiguous.</exception>
    public static Station Read(
        IEnumerable<string> inputs,
        SiteSettings settings,
        string? referenceColumn = null,
        CancellationToken cancellation = default
    )
    {
        Period[] periods = [new(DateTime.MinValue, KnownSettings.Catalog.Check(settings), [])];
        var sites = SiteFiles.Group(InputFinder.Find(inputs, [], null), null, new());
        var site =
            sites.Count > 0
                ? new SiteFiles(sites[0].Name, [.. sites.SelectMany(part => part.Files)], true)
                : throw new SettingsException("There are no inputs. Give at least one file.");
        return new(site, periods, RolesFor(periods, referenceColumn), cancellation);
    }

    /// <summary>Runs the settings' methods.</summary>
    /// <param name="options">Backend and tolerance.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="InputException">A method that was asked for by name lacks a column or a setting.</exception>
    public StationResult Process(EngineOptions? options = null, CancellationToken cancellation = default) =>
        MethodRunner.Run(Record, Periods[0].Settings.Methods, options ?? EngineOptions.Default, cancellation);

    /// <summary>Scores the settings' one method for every set of a design, leaving out missing and flagged steps.</summary>
    /// <param name="design">The sets, whose values replace the station's settings.</param>
    /// <param name="options">What to score on, and how to run.</param>
    /// <param name="cancellation">Stops the sweep.</param>
    /// <exception cref="InputException">The method lacks a column or a setting, or does not use one that is swept.</exception>
    public SweepResult Sweep(
        SweepDesign design,
        SweepOptions? options = null,
        CancellationToken cancellation = default
    ) => new Sweeps.StationSweep(Record, design, options ?? new(), cancellation).Run();

    /// <summary>Only the columns that the methods can use are parsed.</summary>
    internal static Role[] RolesFor(IReadOnlyList<Period> periods, string? referenceColumn = null)
    {
        var plateOnly = periods.All(period =>
            period.Settings is { DiffusivitySource: not DiffusivitySource.Moisture, Philip: null } settings
            && settings.Methods.All(name => name != "all" && MethodCatalog.Get(name).Needs.HasFlag(Needs.OnlyPlate))
        );
        return
        [
            .. plateOnly ? Role.Basic : Role.All,
            .. referenceColumn is null ? [] : new[] { Role.Extra("against", referenceColumn) },
        ];
    }
}
