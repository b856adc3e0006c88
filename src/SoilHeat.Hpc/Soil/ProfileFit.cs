namespace SoilHeat.Hpc;

/// <summary>
/// The damping depth D of a profile, from the line stated depth = a + D·u through its sensors' places u. Real sensors
/// lie a centimetre or so off their stated depths, which ruins a fit to one close pair but not a line through all.
/// </summary>
/// <param name="Line">Depth in metres against place.</param>
/// <param name="Sensors">Those that it rests on.</param>
/// <param name="IsRough">
/// No line passes near all sensors in the top but one, so deeper ones were added and the errors widened.
/// </param>
internal sealed record ProfileFit(RobustLine Line, PlacedSensor[] Sensors, bool IsRough = false)
{
    /// <summary>The top of the profile, whose soil is much like that above a plate.</summary>
    public const double TopMetres = 0.2;

    /// <summary>No sensor below this has a daily wave to speak of.</summary>
    public const double DeepestMetres = 0.5;

    // A stated depth is off by the error of placing, and by a share for soil that changes with depth.
    private const double PlacingErrorMetres = 0.007;
    private const double LayeringShare = 0.08;
    private const double MostWidening = 4;
    private const double MostWideningOfThree = 1.6;

    // Four sensors that agree within this share of their errors do not do so by chance.
    private const double Narrowing = 0.1;

    // Closer plates say little that their errors of placing do not drown.
    private const double LeastPlateDistanceMetres = 0.025;

    /// <summary>m.</summary>
    public double DampingDepth => Line.Slope;

    /// <summary>κ = ωD²/2, m²/s.</summary>
    public double Diffusivity => ThermalDiffusivity.FromDampingDepth(DampingDepth);

    /// <summary>The standard error of ln κ.</summary>
    public double LogError => 2 * Line.SlopeError / Line.Slope;

    /// <summary>Three points can disagree, but it takes four to tell which one is wrong.</summary>
    public bool CanSingleOut => Points(Sensors, 1).Length >= 4;

    /// <summary>
    /// Fits to buried thermometers and plates. One on the surface is left out: it is not in the soil.
    /// </summary>
    /// <returns>Null unless the sensors' wave weakens and lags with their stated depths.</returns>
    public static ProfileFit? Of(IReadOnlyList<PlacedSensor> placed)
    {
        var buried = placed.Where(sensor => sensor.Sensor.Depth > 0).ToArray();
        var top = Array.FindAll(buried, sensor => sensor.Sensor.Depth <= TopMetres);
        var sensors = Points(top, 1).Length >= 3 ? top : buried;
        if (Agreeing(sensors, widening: 1) is { } line)
        {
            return Unbent(new(line, sensors), buried);
        }

        var most = Points(buried, 1).Length >= 4 ? MostWidening : MostWideningOfThree;
        for (var widening = 1.0; widening <= most; widening *= 1.25)
        {
            if (Agreeing(buried, widening) is { } rough)
            {
                return new(rough, buried, IsRough: true);
            }
        }

        return null;
    }

    /// <summary>Fits to the lag between plates at different depths, which their gains do not touch.</summary>
    /// <returns>Null unless there are such plates, and the deeper lags.</returns>
    public static ProfileFit? OfPlates(IReadOnlyList<PlacedSensor> placed)
    {
        var plates = placed.Where(sensor => sensor.Sensor is { IsPlate: true, Depth: > 0 }).ToArray();
        var depths = Array.ConvertAll(plates, plate => plate.Sensor.Depth);
        if (plates.Length == 0 || depths.Max() - depths.Min() < LeastPlateDistanceMetres)
        {
            return null;
        }

        return Agreeing(plates, widening: 1) is { } line ? new(line, plates) : null;
    }

    /// <summary>The <see cref="LogError"/> of a fit to two sensors alone, by their depths in metres.</summary>
    public static double LogErrorOfPair(double upper, double lower) =>
        2 * double.Hypot(DepthError(upper), DepthError(lower)) / (lower - upper);

    /// <summary>The depth at which a sensor would behave as it does, m.</summary>
    public double ApparentDepth(PlacedSensor sensor) => Line.At(sensor.Place);

    private static double DepthError(double depth) => double.Hypot(PlacingErrorMetres, LayeringShare * depth);

    // A stray at one end bends the line towards itself, and so hides. Deeper sensors give it away, and so do the
    // others if they agree closely.
    private static ProfileFit Unbent(ProfileFit fit, PlacedSensor[] buried)
    {
        var points = Points(fit.Sensors, 1);
        if (fit.Line.Strays(points) > 0)
        {
            return fit;
        }

        if (points.Length >= 5 && Agreeing(fit.Sensors, Narrowing) is { } close && close.Strays(points) > 0)
        {
            return fit with { Line = close with { SlopeError = close.SlopeError / Narrowing } };
        }

        var deep = buried.Length > fit.Sensors.Length ? Agreeing(buried, widening: 1) : null;
        return deep?.Strays(points) > 0 ? new(deep, buried) : fit;
    }

    private static RobustLine? Agreeing(PlacedSensor[] sensors, double widening)
    {
        var points = Points(sensors, widening);
        var line = RobustLine.Through(points, mustRise: true);
        var allowed = points.Length >= 4 ? 1 : 0;
        return line?.Strays(points) <= allowed ? line : null;
    }

    // Replicate plates make one point, or three of them would outvote the thermometers.
    private static FitPoint[] Points(PlacedSensor[] sensors, double widening)
    {
        var points = new List<FitPoint>();
        foreach (var level in sensors.GroupBy(placed => (placed.Sensor.Depth, placed.Sensor.IsPlate)))
        {
            var depth = level.Key.Depth;
            var place = ProfileWaves.Median(level.Select(placed => placed.Place));
            points.Add(new(place, depth, widening * DepthError(depth)));
        }

        return [.. points];
    }
}
