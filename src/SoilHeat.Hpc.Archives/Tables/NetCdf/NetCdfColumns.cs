namespace SoilHeat.Hpc.Archives.Tables.NetCdf;

/// <summary>
/// A netCDF file as a table. A variable that runs along time gives a column for each position in its other
/// dimensions, such as soil_temperature_5cm for a depth, and G_plot2 for anything else.
/// </summary>
internal sealed class NetCdfColumns : ColumnSource
{
    /// <summary>A variable with more series is a grid or a spectrum, and is passed over.</summary>
    private const int MaxSeries = 256;

    private readonly NetCdfFile _file;
    private readonly TableRequest _request;
    private readonly Variable? _time;
    private readonly int _rows;
    private readonly List<Series> _series = [];
    private Variable? _lastRead;
    private double[] _lastValues = [];

    private NetCdfColumns(NetCdfFile file, TableRequest request)
        : base(file.Bytes.Source)
    {
        _file = file;
        _request = request;
        var settings = request.Settings;
        var time = CfTimes.Find(file, settings);
        var axis = (time is null ? LongestDimension() : CfTimes.AxisOf(time))
            ?? throw new InputException(
                $"{Source} has no time series outside its groups, which are not read. Flatten it with `ncks -G :`."
            );
        _time = time is not null && CfClock.IsTime(time) && settings.TimeColumns.Count < 2 ? time : null;
        _rows = axis.Length;
        if (_rows > Limits.Steps)
        {
            throw Limits.Exceeded(Source, "rows", Limits.Steps);
        }

        var depths = new CfDepths(file);
        var bounds = _time?.Attributes.Text("bounds");
        foreach (var variable in file.Variables.Where(variable => variable.Has(axis.Name) && variable.Name != bounds))
        {
            _series.AddRange(SeriesOf(variable, axis.Name, depths));
            if (_series.Count > Limits.Columns)
            {
                throw Limits.Exceeded(Source, "columns", Limits.Columns);
            }
        }

        Headers = [.. _series.Select(series => HeaderOf(series, axis.Name))];
        LinkFlags();
    }

    public override string Format => _file.Format;

    public override ColumnHeader[] Headers { get; }

    public static FileTable[] Read(InputFile input, TableRequest request)
    {
        using var bytes = new FileBytes(input);
        using var file = Open(bytes, request.Cancellation);
        return ColumnTable.Read(new NetCdfColumns(file, request), request);
    }

    public override RowTimes? ReadTimes() => _time is null ? null : CfTimes.Read(_file, _time);

    public override Cells Read(int column)
    {
        var series = _series[column];
        if (series.Variable.IsText)
        {
            return new TextCells(Pick<string?>(series, _file.ReadTexts(series.Variable), null));
        }

        var values = NumbersOf(series);
        if (_request.IsFlag(Headers[column]) && !SaysHowFilled(Headers[column]))
        {
            FlagLegend.Of(_file, series.Variable)?.Encode(values, _request.FlagCodes);
        }

        return new NumberCells(values);
    }

    /// <summary>FLUXNET's grades, such as "good" and "poor", are of the filling, and only 0 is a measurement.</summary>
    private static bool SaysHowFilled(ColumnHeader flags) =>
        flags.FlagOf is { Headers: [var subject] }
        && flags.Name.Equals(subject.Name + "_QC", StringComparison.OrdinalIgnoreCase)
        && (ColumnName.Parse(subject.Name).IsFilled || ColumnName.Parse(subject.Origin).IsFilled);

    private static NetCdfFile Open(FileBytes bytes, CancellationToken cancellation) =>
        bytes.Span switch
        {
            [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] => new ClassicFile(bytes),
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => new Hdf5File(bytes, cancellation),
            _ => throw new InputException(
                $"{bytes.Source} does not start as a netCDF file does. "
                    + "Check that it is whole, and is what its name says."
            ),
        };

    private static List<Series> SeriesOf(Variable variable, string timeAxis, CfDepths depths)
    {
        var dimensions = variable.Dimensions;
        var axis = Array.FindIndex(dimensions, dimension => dimension.Name == timeAxis);
        var others = dimensions.Where((_, i) => i != axis).Aggregate(1.0, (count, one) => count * one.Length);
        if (others is 0 or > MaxSeries)
        {
            return [];
        }

        long StrideOf(int i) => dimensions[(i + 1)..].Aggregate(1L, (stride, one) => stride * one.Length);
        List<Series> all =
        [
            new(variable, dimensions[axis].Length, StrideOf(axis)) { Depth = depths.OfWhole(variable) },
        ];
        for (var i = 0; i < dimensions.Length; i++)
        {
            if (i != axis)
            {
                var levels = depths.Along(variable, dimensions[i]);
                all = [.. all.SelectMany(series => series.Split(dimensions[i], StrideOf(i), levels))];
            }
        }

        return all;
    }

    /// <summary>Where no variable has units of time, the times must be among the columns.</summary>
    private Dimension? LongestDimension() =>
        _file.Variables.Select(CfTimes.AxisOf).OfType<Dimension>().MaxBy(axis => axis.Length);

    private double[] NumbersOf(Series series)
    {
        if (series.Variable.Count == _rows && series.Length == _rows)
        {
            return CfValues.Read(_file, series.Variable);
        }

        // The columns of one variable are asked for one after another.
        if (_lastRead != series.Variable)
        {
            _lastValues = CfValues.Read(_file, series.Variable);
            _lastRead = series.Variable;
        }

        return Pick(series, _lastValues, double.NaN);
    }

    /// <summary>Flags are of the series at their own depth or plot, or of all if they have no such dimension.</summary>
    private void LinkFlags()
    {
        var subjects = CfFlags.SubjectsIn(_file);
        var byVariable = _series
            .Zip(Headers, (series, header) => new Column(series, header))
            .ToLookup(column => column.Series.Variable.Name);
        for (var i = 0; i < _series.Count; i++)
        {
            var flags = _series[i];
            if (subjects.TryGetValue(flags.Variable.Name, out var variables))
            {
                var flagged = variables
                    .SelectMany(variable => byVariable[variable.Name])
                    .Where(column => flags.Positions.All(column.Series.Positions.Contains));
                Headers[i] = Headers[i] with { FlagOf = new([.. flagged.Select(column => column.Header)]) };
            }
        }
    }

    private ColumnHeader HeaderOf(Series series, string timeAxis)
    {
        var attributes = series.Variable.Attributes;

        // CF leaves a quantity's standard name on its spread and its extremes.
        var isStatistic = attributes
            .Words("cell_methods")
            .Any(word => word is "standard_deviation" or "variance" or "minimum" or "maximum");
        string[] origins =
        [
            attributes.Text("Fluxnet_name"),
            _file.Globals.Text("datastream"),
            _file.Globals.Text("zeb_platform"),
            _file.Globals.Text("platform_id"),
        ];
        return new(series.Variable.Name + series.Suffix, attributes.Text("units"))
        {
            Description = attributes.Text("long_name"),
            DepthMetres = series.Depth,
            StandardName = isStatistic || series.IsOneOfSeveral ? "" : attributes.Text("standard_name"),
            Positive = attributes.Text("positive").ToLowerInvariant(),
            Origin = Array.Find(origins, origin => origin.Length > 0) ?? "",
            IsSample = CfTimes.IsAtInstants(series.Variable, timeAxis),
        };
    }

    /// <summary>In netCDF-4 a variable ends where its writing stopped, and the rest is missing.</summary>
    private T[] Pick<T>(Series series, T[] all, T missing)
    {
        var cells = new T[Math.Max(_rows, series.Length)];
        for (var row = 0; row < cells.Length; row++)
        {
            cells[row] = row < series.Length ? all[series.First + row * series.Stride] : missing;
        }

        return cells;
    }

    private sealed record Column(Series Series, ColumnHeader Header);

    /// <summary>The values of a variable at First, First + Stride, and so on.</summary>
    private sealed record Series(Variable Variable, int Length, long Stride)
    {
        public long First { get; init; }

        public string Suffix { get; init; } = "";

        /// <summary>Its place along each further dimension that has more than one, as in plot=2.</summary>
        public string[] Positions { get; init; } = [];

        public double? Depth { get; init; }

        /// <summary>Of stations or plots, which a standard name must not have averaged.</summary>
        public bool IsOneOfSeveral { get; init; }

        /// <summary>A series for each position along a further dimension.</summary>
        public IEnumerable<Series> Split(Dimension dimension, long stride, double[]? depths)
        {
            var namesByDepth = depths?.Distinct().Count() == dimension.Length;
            for (var i = 0; i < dimension.Length; i++)
            {
                // A bare number would make G_1 and G_2 of two stations pass for replicates.
                var suffix = namesByDepth ? Invariant($"_{100 * depths![i]:0.####}cm") : $"_{dimension.Name}{i + 1}";
                yield return this with
                {
                    First = First + i * stride,
                    Suffix = dimension.Length == 1 ? Suffix : Suffix + suffix,
                    Positions = dimension.Length == 1 ? Positions : [.. Positions, $"{dimension.Name}={i}"],
                    Depth = depths?[i] ?? Depth,
                    IsOneOfSeveral = IsOneOfSeveral || (depths is null && dimension.Length > 1),
                };
            }
        }
    }
}
