using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>One period of a site: its settings, and its measurements by role. Thread-safe once made.</summary>
internal sealed class SiteData
{
    private readonly ColumnPicker _picker;
    private readonly Dictionary<Role, Measurement?> _single = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<Measurement, Lazy<BridgedSeries>> _bridged = new();

    public SiteData(SiteTable table, int from, int to, SiteSettings settings, Role[] roles, Notes notes)
    {
        (Offset, Time, Settings) = (from, new(table.Time.StartOf(from), table.Time.Step, to - from), settings);
        _picker = new(table, from..to, settings, notes);
        foreach (var role in roles.Except([Role.Plate, Role.Storage, Role.SoilTemperature, Role.SoilWater]))
        {
            _single[role] = _picker.PickTop(role) is [var first, ..] ? _picker.Measure(first) : null;
        }

        Plate = roles.Contains(Role.Plate)
            ? PlateRecord.Assemble(_picker, settings, Time, this[Role.NetRadiation], notes)
            : null;
        var thermometers = table
            .Columns.Where(column => column.Quantity == Quantity.SoilTemperature)
            .ToDictionary(column => column.Name, _picker.Measure);
        Temperatures = roles.Contains(Role.SoilTemperature)
            ? ByDepth(Role.SoilTemperature, settings.SoilTemperature, column => thermometers[column.Name])
            : [];
        Frozen = new bool[Time.Count];
        foreach (var thermometer in thermometers.Values)
        {
            MarkFrost(thermometer, notes);
        }

        Waters = roles.Contains(Role.SoilWater) ? ByDepth(Role.SoilWater, settings.SoilWater, _picker.Measure) : [];
        if (Waters.Length == 0 && roles.Contains(Role.SoilWater) && _picker.PickTop(Role.SoilWater) is [_, ..] top)
        {
            Waters = [new(0, Measurement.Mean(Array.ConvertAll(top, _picker.Measure)))];
            notes.Say(
                $"{Waters[0].Series.Source} stands for the water content at all depths; --soil-water gives a profile."
            );
        }
    }

    /// <summary>Position of the period's first step in the site's record.</summary>
    public int Offset { get; }

    public TimeAxis Time { get; }

    public SiteSettings Settings { get; }

    public PlateRecord? Plate { get; }

    /// <summary>°C, from shallow to deep, one per depth.</summary>
    public DepthSeries[] Temperatures { get; }

    /// <summary>m³/m³, from shallow to deep, one per depth.</summary>
    public DepthSeries[] Waters { get; }

    /// <summary>Some soil temperature is at or below 0 °C, sensors of unknown depth included.</summary>
    public bool[] Frozen { get; }

    /// <summary>Fits by their two depths, kept since a sweep would repeat them.</summary>
    public ConcurrentDictionary<Tuple<double, double>, DiffusivityFit> Fits { get; } = new();

    public Measurement? this[Role role] => _single.GetValueOrDefault(role);

    public InputException Lacks(Role role) => new(_picker.WhyNone(role));

    /// <summary>Water changes slowly, so its gaps are bridged for longer.</summary>
    public BridgedSeries Bridged(Measurement series) =>
        _bridged
            .GetOrAdd(series, _ =>
                new(() =>
                    BridgedSeries.Of(
                        series,
                        Time,
                        Array.Exists(Waters, water => water.Series == series)
                            ? Math.Max(72, Settings.MaxGapHours)
                            : Settings.MaxGapHours
                    )
                )
            )
            .Value;

    private DepthSeries[] ByDepth(Role role, IReadOnlyList<Sensor> named, Func<SiteColumn, Measurement> measure)
    {
        if (named.Count == 0 && Settings.Heights is null)
        {
            return [];
        }

        var sensors =
            named.Count > 0
                ? named.Select(sensor =>
                    (Column: _picker.Require(role, sensor.Column), Depth: (double?)sensor.DepthMetres)
                )
                : _picker
                    .Pick(role)
                    .Select(column => (Column: column, _picker.HeightOf(column)?.Depth))
                    .Where(sensor => sensor.Depth is > 0 and <= 10);
        return
        [
            .. sensors
                .Where(sensor => _picker.HasData(sensor.Column))
                .GroupBy(sensor => sensor.Depth!.Value)
                .OrderBy(level => level.Key)
                .Select(level => new DepthSeries(
                    level.Key,
                    Measurement.Mean([.. level.Select(sensor => measure(sensor.Column))])
                )),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkFrost(Measurement thermometer, Notes notes)
    {
        var (values, frozen) = (thermometer.Values, Frozen);
        var cold = Screening.CountWithin(values, double.MinValue, 0);
        if (cold > 0 && Screening.CountWithin(values, 0, 0) == Screening.CountPresent(values))
        {
            notes.Warn(
                $"{thermometer.Source} reads 0 throughout, so its steps are flagged as frozen. "
                    + "If the sensor is dead, pass --missing 0 or remove the column."
            );
        }

        for (var n = 0; cold > 0 && n < values.Length; n++)
        {
            frozen[n] |= values[n] <= 0;
        }
    }
}
