using SoilHeat.Hpc.Archives.Sites;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>What one period's sets are compared with. <see cref="Tally"/> says what the covariates are for.</summary>
internal static class SweepTargets
{
    private static readonly Role[] EnergyBalance = [Role.NetRadiation, Role.SensibleHeat, Role.LatentHeat];

    /// <summary>The mask is 1 where the target is known, and 0 elsewhere.</summary>
    public static ScoreTarget Of(SiteData data, Against against, Role? reference)
    {
        if (against == Against.Nothing)
        {
            return DailyWave(data.Time);
        }

        if (against == Against.Reference)
        {
            var column = data[reference!] ?? throw data.Lacks(reference!);
            var measured = column.Measured;
            return WhereKnown(measured, measured);
        }

        var closure = Closure.Of(data) ?? throw data.Lacks(EnergyBalance.First(role => data[role] is null));
        var turbulent = closure.Turbulent();
        return WhereKnown(closure.Available(turbulent), turbulent);
    }

    private static ScoreTarget DailyWave(TimeAxis time)
    {
        var cosine = new double[time.Count];
        var sine = new double[time.Count];
        var isKnown = new double[time.Count];
        for (var n = 0; n < time.Count; n++)
        {
            var halfDays = time.HourOf(n) / 12;
            cosine[n] = double.CosPi(halfDays);
            sine[n] = double.SinPi(halfDays);
            isKnown[n] = 1;
        }

        return new(new double[time.Count], cosine, sine, isKnown);
    }

    private static ScoreTarget WhereKnown(double[] target, double[] covariate)
    {
        var knownTarget = new double[target.Length];
        var knownCovariate = new double[target.Length];
        var isKnown = new double[target.Length];
        for (var n = 0; n < target.Length; n++)
        {
            if (!double.IsNaN(target[n]))
            {
                knownTarget[n] = target[n];
                knownCovariate[n] = covariate[n];
                isKnown[n] = 1;
            }
        }

        return new(knownTarget, knownCovariate, new double[target.Length], isKnown);
    }
}
