using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>The rules of thumb for reference grass, which need no sensor in the soil.</summary>
internal static class ReferenceCropMethods
{
    private const double MinMonthCoverage = 2.0 / 3;

    public static double[] Asce(MethodInput input)
    {
        if (input.Time.Step > TimeSpan.FromHours(3))
        {
            throw new InputException(
                "Steps of at most 3 hours are needed to tell day from night, and these are "
                    + $"{Wording.Step(input.Time.Step)}. Use --method fao56."
            );
        }

        var flux = new double[input.Time.Count];
        Fao56.Hourly(input.Read(Role.NetRadiation), flux);
        return Carry.ToTarget(input, flux, 0);
    }

    /// <summary>Every step of a month takes that month's flux.</summary>
    public static double[] Monthly(MethodInput input)
    {
        var (air, time) = (input.Data[Role.Air] ?? throw input.Data.Lacks(Role.Air), input.Time);
        var months = new List<(Range Steps, double Mean, bool IsWhole)>();
        for (
            var month = new DateTime(time.Start.Year, time.Start.Month, 1);
            month < time.End;
            month = month.AddMonths(1)
        )
        {
            var steps = time.IndexFrom(month)..time.IndexFrom(month.AddMonths(1));
            var present = air.Values[steps].Where(double.IsFinite).ToArray();
            var coverage = present.Length * time.Step / (month.AddMonths(1) - month);
            months.Add(
                (
                    steps,
                    coverage >= MinMonthCoverage ? present.Average() : double.NaN,
                    coverage > 0.999 && air.Filled?[steps].Contains(true) != true
                )
            );
        }

        var (flux, flags) = (new double[time.Count], new byte[time.Count]);
        for (var i = 0; i < months.Count; i++)
        {
            var (before, now, after) = (
                i > 0 ? months[i - 1].Mean : double.NaN,
                months[i].Mean,
                i + 1 < months.Count ? months[i + 1].Mean : double.NaN
            );
            var centred = Fao56.MonthlyMegajoules(before, after);
            var value =
                double.IsFinite(centred) ? centred
                : double.IsFinite(before) ? Fao56.LatestMonthMegajoules(before, now)
                : Fao56.LatestMonthMegajoules(now, after);
            flux.AsSpan(months[i].Steps).Fill(double.IsNaN(value) ? 0 : EnergyUnits.MegajoulesToWatts(value));
            flags
                .AsSpan(months[i].Steps)
                .Fill(
                    double.IsNaN(value) ? StepFlag.Missing
                    : double.IsNaN(centred) ? StepFlag.Edge
                    : months[i - 1].IsWhole && months[i + 1].IsWhole ? default
                    : StepFlag.Interpolated
                );
        }

        input.Flags.Include(flags);
        return flags.AsSpan().ContainsAnyExcept(StepFlag.Missing)
            ? Carry.ToTarget(input, flux, 0)
            : throw new InputException(
                $"Air temperatures are needed for two neighbouring months, each two-thirds complete, and {air.Source} has less."
            );
    }
}
