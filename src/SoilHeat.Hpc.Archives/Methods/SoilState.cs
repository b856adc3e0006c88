using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The soil's thermal properties at any depth and step, from whichever settings and sensors there are.</summary>
internal sealed class SoilState(MethodInput input)
{
    public const string NoDiffusivity =
        "The soil's thermal diffusivity is needed. "
        + "Pass --diffusivity in m²/s (2e-7 is dry soil, 5e-7 moist loam, 1e-6 wet sand), "
        + "or auto to fit it to two soil temperatures, or moisture to follow the water content.";

    /// <summary>For the summary: the diffusivity that was used, if any.</summary>
    public string? DiffusivityText { get; private set; }

    /// <summary>The diffusivity if it does not vary in time: given or fitted.</summary>
    public double? ConstantDiffusivity
    {
        get
        {
            var value = Settings.DiffusivitySource switch
            {
                DiffusivitySource.Auto => Fitted(),
                DiffusivitySource.Given => Settings.Diffusivity,
                _ => null,
            };
            DiffusivityText = value is null ? DiffusivityText : Invariant($"{value:0.###e0}");
            return value is null ? null : input.Use("diffusivity", value.Value);
        }
    }

    public double Porosity
    {
        get
        {
            if (Settings.Porosity is null)
            {
                input.Notes.Say(Invariant($"A porosity of {SiteSettings.DefaultPorosity} was assumed (--porosity)."));
            }

            return input.Use("porosity", Settings.Porosity ?? SiteSettings.DefaultPorosity);
        }
    }

    public DepthSeries[] Waters =>
        input.Data.Waters is [_, ..] waters ? waters : throw input.Data.Lacks(Role.SoilWater);

    private SiteSettings Settings => input.Settings;

    /// <summary>J/m³/K: given, or from water content, or conductivity over diffusivity.</summary>
    public double[] Capacity(double depth)
    {
        if (Settings.HeatCapacity is { } given)
        {
            return Constant(input.Use("heat-capacity", given));
        }

        if (input.Data.Waters.Length > 0)
        {
            return Along(HeatCapacity.DeVries(Porosity, input.Use("organic", Settings.Organic)), depth);
        }

        return Settings.Conductivity is { } conductivity && ConstantDiffusivity is { } diffusivity
            ? Constant(input.Use("conductivity", conductivity) / diffusivity)
            : throw new InputException(
                $"{input.Data.Lacks(Role.SoilWater).Message} Or pass --heat-capacity in J/m³/K; 2e6 is typical."
            );
    }

    /// <summary>W/m/K: given, or consistent with a known diffusivity, or else the model's.</summary>
    public double[] Conductivity(double depth)
    {
        if (Settings.Conductivity is { } given)
        {
            return Constant(input.Use("conductivity", given));
        }

        if (ConstantDiffusivity is { } diffusivity)
        {
            return Array.ConvertAll(Capacity(depth), capacity => diffusivity * capacity);
        }

        var porosity = Porosity;
        return Along(
            Settings.ConductivityModel switch
            {
                ConductivityModel.YangWang => ThermalConductivity.YangWang(
                    porosity,
                    Math.Min(2300, 2700 * (1 - porosity))
                ),
                ConductivityModel.CoteKonrad => ThermalConductivity.CoteKonrad(
                    porosity,
                    input.Use("quartz", Settings.Quartz),
                    Settings.Texture
                ),
                ConductivityModel.Lu2007 => ThermalConductivity.Lu2007(
                    porosity,
                    input.Use("quartz", Settings.Quartz),
                    Settings.Texture
                ),
                _ => ThermalConductivity.Johansen(porosity, input.Use("quartz", Settings.Quartz), Settings.Texture),
            },
            depth
        );
    }

    /// <summary>
    /// Runs a calculation that assumes one diffusivity. When that follows the water content, it runs on a ladder of
    /// values 10% apart, and each step blends the two runs nearest its own, so that the result has no jumps.
    /// </summary>
    public double[] WithDiffusivity(double depth, Func<double, double[]> run)
    {
        if (ConstantDiffusivity is { } constant)
        {
            return run(constant);
        }

        var diffusivity = new double[input.Time.Count];
        ThermalDiffusivity.FromHeatCapacity(Conductivity(depth), Capacity(depth), diffusivity);
        diffusivity = RunningMean.Centred(diffusivity, input.Time.PerDay / 4);
        DiffusivityText = "moisture";
        input.Notes.Say(
            Invariant(
                $"From water content, the diffusivity at {depth:0.###} m runs from {diffusivity.Min():0.0e0} to {diffusivity.Max():0.0e0} m²/s."
            )
        );
        var rungs = Array.ConvertAll(diffusivity, value => Math.Log(value) / Math.Log(1.1));
        var result = new double[rungs.Length];
        for (double rung = Math.Floor(rungs.Min()), top = Math.Ceiling(rungs.Max()); rung <= top; rung++)
        {
            var values = run(Math.Pow(1.1, rung));
            for (var n = 0; n < result.Length; n++)
            {
                result[n] += Math.Max(0, 1 - Math.Abs(rungs[n] - rung)) * values[n];
            }
        }

        return result;
    }

    private double[] Constant(double value) => [.. Enumerable.Repeat(value, input.Time.Count)];

    private double[] Along(MoistureCurve curve, double depth)
    {
        var place = Between.Of(depth, Array.ConvertAll(Waters, water => water.Depth));
        var (upper, lower) = (input.Read(Waters[place.Upper].Series), input.Read(Waters[place.Lower].Series));
        var (values, offset) = (new double[upper.Length], input.Use("water-offset", Settings.WaterOffset));
        for (var n = 0; n < values.Length; n++)
        {
            values[n] = Math.Clamp(place.Mix(upper[n], lower[n]) + offset, 0, 1);
        }

        curve.At(values, values);
        return values;
    }

    private double Fitted()
    {
        var (sensors, data) = (input.Temperatures(2), input.Data);
        DepthSeries At(double depth) =>
            Array.Find(sensors, sensor => Math.Abs(sensor.Depth - depth) < 1e-9)
            ?? throw new InputException(
                Invariant(
                    $"--fit-depths names {depth} m, but the soil temperatures are at {string.Join(", ", sensors.Select(sensor => Invariant($"{sensor.Depth}")))} m."
                )
            );
        var (upper, lower) = Settings.FitDepthsMetres is [var a, var b]
            ? (At(Math.Min(a, b)), At(Math.Max(a, b)))
            : (sensors[0], sensors.Skip(1).MinBy(sensor => Math.Abs(sensor.Depth - (input.KnownPlateDepth ?? 0.08)))!);
        if (
            input.Time.PerDay < 4
            || input.Time.Count < 3 * input.Time.PerDay
            || lower.Depth - upper.Depth is < 0.001 or > 1
        )
        {
            throw new InputException(
                "--diffusivity auto needs three days, in steps of at most 6 hours, from sensors 0.001 to 1 m apart. "
                    + "Pass a number instead."
            );
        }

        var fit = data.Fits.GetOrAdd(new(upper.Depth, lower.Depth), _ =>
        {
            var flags = new QualityFlags(data) { Settles = true };
            var (above, below) = (data.Bridged(upper.Series), data.Bridged(lower.Series));
            flags.Include(above.Flags);
            flags.Include(below.Flags);
            return DiffusivityFit.Of(
                above.Values,
                below.Values,
                lower.Depth - upper.Depth,
                input.Time.Step,
                Array.ConvertAll(flags.Room(), room => room > 0),
                input.Cancellation
            );
        });
        var found =
            Invariant(
                $"The diffusivity fitted between {upper.Depth} and {lower.Depth} m is {fit.Diffusivity:0.00e0} m²/s "
            )
            + Invariant(
                $"(r² {fit.RSquared:F3}, RMSE {fit.RmseKelvin:F2} K, {Wording.Count(fit.Samples, "unfrozen step")})"
            );
        input.Notes.Say(
            fit.IsPlausible
                ? found + "."
                : throw new InputException(
                    $"{found}, which is implausible: soils have 5e-8 to 3e-6, with r² above 0.5. "
                        + "Check the sensors' depths, try others with --fit-depths, or pass a number."
                )
        );
        return fit.Diffusivity;
    }
}
