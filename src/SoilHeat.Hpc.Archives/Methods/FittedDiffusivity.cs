using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary><c>--diffusivity auto</c>: the value that best carries one thermometer's record to another's.</summary>
internal static class FittedDiffusivity
{
    private const double UsualPlateDepth = 0.08;

    /// <summary>m²/s, with a note on the fit. A sweep asks once per set, from several threads.</summary>
    /// <exception cref="InputException">There is no fit, or it is implausible.</exception>
    public static SoilProperty Of(SiteData data, SiteSettings settings, CancellationToken cancellation)
    {
        var (upper, lower) = Pair(data, settings);
        var isTooShort = data.Time.PerDay < 4 || data.Time.Count < 3 * data.Time.PerDay;
        if (isTooShort || lower.Depth - upper.Depth is < 0.001 or > 1)
        {
            throw new InputException(
                "--diffusivity auto needs three days, in steps of at most 6 hours, from sensors 0.001 to 1 m apart. "
                    + "Pass a number instead."
            );
        }

        var fit = data.Fits.GetOrAdd(new(upper.Depth, lower.Depth), _ => Fit(data, upper, lower, cancellation));
        var steps = Wording.Count(fit.Samples, "unfrozen step");
        var found =
            Invariant($"The diffusivity fitted between {upper.Depth} and {lower.Depth} m ")
            + Invariant(
                $"is {fit.Diffusivity:0.00e0} m²/s (r² {fit.RSquared:F3}, RMSE {fit.RmseKelvin:F2} K, {steps})"
            );
        if (!fit.IsPlausible)
        {
            throw new InputException(
                $"{found}, which is implausible: soils have 5e-8 to 3e-6, with r² above 0.5. "
                    + "Check the sensors' depths, try others with --fit-depths, or pass a number."
            );
        }

        return SoilProperty.Given("diffusivity", fit.Diffusivity) with
        {
            Notes = [new(false, found + ".")],
        };
    }

    private static (DepthSeries Upper, DepthSeries Lower) Pair(SiteData data, SiteSettings settings)
    {
        var sensors = MethodInput.Thermometers(data, 2);
        if (settings.FitDepthsMetres is [var one, var other])
        {
            return (At(sensors, Math.Min(one, other)), At(sensors, Math.Max(one, other)));
        }

        var plateDepth = MethodInput.KnownPlateDepth(data, settings) ?? UsualPlateDepth;
        return (sensors[0], sensors.Skip(1).MinBy(sensor => Math.Abs(sensor.Depth - plateDepth))!);
    }

    private static DepthSeries At(DepthSeries[] sensors, double depth)
    {
        if (Array.Find(sensors, sensor => Math.Abs(sensor.Depth - depth) < 1e-9) is { } found)
        {
            return found;
        }

        var depths = string.Join(", ", sensors.Select(sensor => Invariant($"{sensor.Depth}")));
        throw new InputException(
            Invariant($"--fit-depths names {depth} m, but the soil temperatures are at {depths} m.")
        );
    }

    private static DiffusivityFit Fit(
        SiteData data,
        DepthSeries upper,
        DepthSeries lower,
        CancellationToken cancellation
    )
    {
        var above = data.Bridged(upper.Series);
        var below = data.Bridged(lower.Series);
        var flags = new QualityFlags(data) { Settles = true };
        flags.Include(above.Flags);
        flags.Include(below.Flags);
        var usable = Array.ConvertAll(flags.StepsUntilGap(), steps => steps > 0);
        var distance = lower.Depth - upper.Depth;
        return DiffusivityFit.Of(above.Values, below.Values, distance, data.Time.Step, usable, cancellation);
    }
}
