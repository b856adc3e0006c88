using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Runs the engine on a station's series, and so carries a flux from its own depth to the target's.</summary>
internal static class Carry
{
    private const int WarmDays = 5;

    public static double[] ToTarget(MethodInput input, double[] flux, double depth, bool trapezoid = false)
    {
        if (Math.Abs(depth - input.Target) < 1e-9)
        {
            return [.. flux];
        }

        var (warmed, ahead) = (Warmed(flux, input.Time), input.Flags.Ahead);
        return input.Soil.WithDiffusivity((depth + input.Target) / 2, diffusivity =>
        {
            var plan = Plan(
                input.Settings,
                depth,
                diffusivity,
                input.Time.Step,
                trapezoid,
                input.Engine with
                {
                    MaxSamples = warmed.Length,
                }
            );
            input.Flags.Ahead = Math.Max(input.Flags.Ahead, ahead + plan.LookAheadSteps);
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
        var (day, lead) = (time.PerDay, WarmDays * time.PerDay);
        var warmed = GC.AllocateUninitializedArray<double>(lead + series.Length);
        for (var n = 0; n < lead; n++)
        {
            warmed[n] = series[series.Length >= day ? n % day : 0];
        }

        series.CopyTo(warmed, lead);
        return warmed;
    }

    public static ConductionPlan Plan(
        SiteSettings settings,
        double depth,
        double diffusivity,
        TimeSpan step,
        bool trapezoid,
        EngineOptions engine
    )
    {
        var distance = depth - settings.TargetDepthMetres;
        var fourier = diffusivity * step.TotalSeconds / (distance * distance);
        if (trapezoid && distance > 0 && fourier < FilterPlan.TrapezoidLimit)
        {
            throw new InputException(
                $"{ConductionPlan.TrapezoidRefusal(fourier, step)} Or use --method wbz12, which is stable in any soil."
            );
        }

        var scheme = trapezoid ? RecursionScheme.Trapezoid : RecursionScheme.LookAheadOf(settings.LookAhead);
        return Refusing(() =>
            distance < 0
                ? ConductionPlan.FluxAtDepth(-distance, diffusivity, step, options: engine)
                : ConductionPlan.SurfaceFlux(distance, diffusivity, step, scheme, engine)
        );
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
