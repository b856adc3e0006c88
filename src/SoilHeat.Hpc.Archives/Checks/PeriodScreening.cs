using System.Numerics.Tensors;
using SoilHeat.Hpc.Archives.Settings;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Takes one period's columns through the checks, and acts on the findings.</summary>
internal sealed class PeriodScreening(SitePeriod period, Role[] roles, FindingLog log)
{
    private readonly ColumnPicker _picker = new(period);
    private readonly Dictionary<Role, Measurement> _singles = new(ReferenceEqualityComparer.Instance);
    private readonly bool[] _frozen = new bool[period.Time.Count];

    private SiteSettings Settings => period.Settings;

    /// <summary>Screens each period that has steps.</summary>
    public static SiteRecord OfSite(SiteTable table, IReadOnlyList<Period> periods, Role[] roles, FindingLog log)
    {
        int[] edges = [.. periods.Select(period => table.Time.IndexFrom(period.From)), table.Time.Count];
        var screened = new List<SiteData>();
        for (var i = 0; i < periods.Count; i++)
        {
            var steps = new Stretch(edges[i], edges[i + 1]);
            if (steps.Length > 0)
            {
                var period = new SitePeriod(table, steps, periods[i].Settings);
                screened.Add(new PeriodScreening(period, roles, log).Run());
            }
        }

        return new(table.Time, roles, [.. screened]);
    }

    private SiteData Run()
    {
        foreach (var role in roles.Except([Role.Plate, Role.Storage, Role.SoilTemperature, Role.SoilWater]))
        {
            if (_picker.PickTop(role) is [var first, ..])
            {
                _singles[role] = Screened(first, role).ToMeasurement();
            }
        }

        return new(period, _singles)
        {
            Plate = roles.Contains(Role.Plate) ? Plate() : null,
            Temperatures = roles.Contains(Role.SoilTemperature) ? Temperatures() : [],
            Waters = roles.Contains(Role.SoilWater) ? Waters() : [],
            Frozen = _frozen,
        };
    }

    private static Measurement Mean(IEnumerable<SensorSeries> replicates) =>
        Measurement.Mean([.. replicates.Select(sensor => sensor.ToMeasurement())]);

    private static DepthSeries[] ByDepth(List<BuriedColumn> buried, Func<SiteColumn, SensorSeries> sensorOf)
    {
        var levels = buried.GroupBy(sensor => sensor.Depth, sensor => sensor.Column).OrderBy(level => level.Key);
        return [.. levels.Select(level => new DepthSeries(level.Key, Mean(level.Select(sensorOf))))];
    }

    private PlateRecord? Plate()
    {
        var (columns, depth) = _picker.PickPlates(log.Notes);
        if (columns.Length == 0)
        {
            return null;
        }

        var storage = Array.ConvertAll(_picker.Pick(Role.Storage), column => Screened(column, Role.Storage));
        if (storage.Length < Settings.MinusStorage.Count)
        {
            throw new InputException(
                $"A column of --minus-storage {Wording.List(Settings.MinusStorage)} is missing throughout, so the "
                    + "plate cannot be recovered. Name another."
            );
        }

        var holdsStorage = Settings.MinusStorage.Count > 0;
        var meanStorage = storage.Length > 0 ? Mean(storage) : null;
        var plates = Array.ConvertAll(columns, column => Screened(column, Role.Plate));
        for (var i = 0; i < plates.Length; i++)
        {
            var flux = plates[i].Values;
            if (holdsStorage)
            {
                var stored = storage.Length == plates.Length ? storage[i].Values : meanStorage!.Values;
                TensorPrimitives.Subtract(flux, stored, flux);
            }

            if (Settings.PlateSign == PlateSign.Up)
            {
                TensorPrimitives.Negate<double>(flux, flux);
            }

            Examine(CheckCatalog.OfPlates, plates[i]);
        }

        var netRadiation = _singles.GetValueOrDefault(Role.NetRadiation);
        var group = new PlateGroup(plates, Mean(plates), netRadiation, holdsStorage ? null : meanStorage);
        log.Run(CheckCatalog.OfPlateGroups, group, period.Time);
        return new(group.Mean, depth);
    }

    private DepthSeries[] Temperatures()
    {
        var thermometers = period
            .Table.Columns.Where(column => column.Quantity == Quantity.SoilTemperature)
            .ToDictionary(column => column.Name, column => Screened(column, Role.SoilTemperature));
        var buried = _picker.PickBuried(Role.SoilTemperature, Settings.SoilTemperature);
        foreach (var thermometer in thermometers.Values)
        {
            Examine(CheckCatalog.OfThermometers, thermometer);
        }

        return ByDepth(buried, column => thermometers[column.Name]);
    }

    private DepthSeries[] Waters()
    {
        SensorSeries Water(SiteColumn column) => Screened(column, Role.SoilWater);
        var buried = _picker.PickBuried(Role.SoilWater, Settings.SoilWater);
        if (buried.Count > 0)
        {
            return ByDepth(buried, Water);
        }

        var top = _picker.PickTop(Role.SoilWater);
        if (top.Length == 0)
        {
            return [];
        }

        var water = Mean(top.Select(Water));
        log.Notes.Say($"{water.Source} stands for the water content at all depths; --soil-water gives a profile.");
        return [new(0, water)];
    }

    private SensorSeries Screened(SiteColumn column, Role role)
    {
        var sensor = period.Sensor(column, role);
        Examine(CheckCatalog.OfSensors, sensor);
        return sensor;
    }

    private void Examine(Check<SensorSeries>[] checks, SensorSeries sensor) =>
        log.Run(checks, sensor, period.Time, finding => Act(finding, sensor));

    private void Act(Finding finding, SensorSeries sensor)
    {
        foreach (var stretch in finding.Stretches)
        {
            switch (finding.Action)
            {
                case FindingAction.Removed:
                    stretch.Of(sensor.Values).Fill(double.NaN);
                    break;
                case FindingAction.FlaggedFilled:
                    sensor.Filled ??= new bool[sensor.Values.Length];
                    stretch.Of(sensor.Filled).Fill(true);
                    break;
                case FindingAction.FlaggedFrozen:
                    stretch.Of(_frozen).Fill(true);
                    break;
            }
        }
    }
}
