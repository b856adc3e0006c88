using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Runs the engine on a station's series, and so carries a flux from its own depth to the target's.</summary>
internal static class Carry
{
    private const int WarmDays = 5;

    /// <summary>Downward by Duhamel's convolution, and upward by the recursion.</summary>
    public static double[] ToTarget(
        MethodInput input,
        double[] flux,
        double depth,
        FilterKind recursion = FilterKind.LookAhead
    )
    {
        if (Math.Abs(depth - input.Target) < 1e-9)
        {
            return [.. flux];
        }

        var warmed = Warmed(flux, input.Time);
        var engine = input.Engine with { MaxSamples = warmed.Length };
        var aheadBefore = input.Flags.Ahead;
        return SoilSeries.WithDiffusivity(input, (depth + input.Target) / 2, diffusivity =>
        {
            var plan = Plan(input.Settings, depth, diffusivity, input.Time.Step, recursion, engine);
            input.Flags.Ahead = Math.Max(input.Flags.Ahead, aheadBefore + plan.LookAheadSteps);
            if (plan.Filter.Kind == FilterKind.LookAhead)
            {
                input.Use("look-ahead", input.Settings.LookAhead);
            }

            return Run(input, plan, warmed);
        });
    }

    public static double[] Run(MethodInput input, ConductionPlan plan, double[] warmed)
    {
        input.Flags.Settles = true;
        return plan.Run(warmed, input.Cancellation)[^input.Time.Count..];
    }

    /// <summary>
    /// The kernels start from rest and real soil does not, so the series is led in by repeats of its first day.
    /// </summary>
    public static double[] Warmed(double[] series, TimeAxis time)
    {
        var day = time.PerDay;
        var leadIn = WarmDays * day;
        var warmed = GC.AllocateUninitializedArray<double>(leadIn + series.Length);
        for (var n = 0; n < leadIn; n++)
        {
            warmed[n] = series[series.Length >= day ? n % day : 0];
        }

        series.CopyTo(warmed, leadIn);
        return warmed;
    }

    public static ConductionPlan Plan(
        SiteSettings settings,
        double depth,
        double diffusivity,
        TimeSpan step,
        FilterKind recursion,
        EngineOptions engine
    )
    {
        var distance = depth - settings.TargetDepthMetres;
        if (distance < 0)
        {
            return Refusing(() => ConductionPlan.FluxAtDepth(-distance, diffusivity, step, options: engine));
        }

        var isTrapezoid = recursion == FilterKind.Trapezoid;
        var fourier = diffusivity * step.TotalSeconds / (distance * distance);
        if (isTrapezoid && fourier < FilterPlan.TrapezoidLimit)
        {
            throw new InputException(
                $"{ConductionPlan.TrapezoidRefusal(fourier, step)} "
                    + $"Or use --method {RecursionMethods.LookAhead.Name}, which is stable in any soil."
            );
        }

        var scheme = isTrapezoid ? RecursionScheme.Trapezoid : RecursionScheme.LookAheadOf(settings.LookAhead);
        return Refusing(() => ConductionPlan.SurfaceFlux(distance, diffusivity, step, scheme, engine));
    }

    /// <summary>What the engine refuses depends on the record's step, so here it is a fault of the input.</summary>
    public static T Refusing<T>(Func<T> plan)
    {
        try
        {
            return plan();
        }
        catch (ArgumentOutOfRangeException refusal)
        {
            throw new InputException(refusal.Message.Split(" (Parameter")[0], refusal);
        }
    }
}
