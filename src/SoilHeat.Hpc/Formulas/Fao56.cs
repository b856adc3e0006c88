using System.Numerics;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>
/// Soil heat flux under reference grass, from FAO-56 (Allen et al. 1998) and ASCE-EWRI (2005). Temperatures are mean
/// air temperatures in °C, results are positive downward and in MJ/m²/day unless stated, and NaN gives NaN.
/// </summary>
public static class Fao56
{
    /// <summary>Eq. 42: over a day, the flux is taken as 0.</summary>
    public const double DailyMegajoules = 0;

    /// <summary>Eq. 41: the heat that a layer gains between two periods.</summary>
    /// <param name="previous">The earlier period's temperature.</param>
    /// <param name="current">The later one's.</param>
    /// <param name="interval">Between the periods' midpoints, above 0.</param>
    /// <param name="depthMetres">Effective depth, above 0. The monthly coefficients follow from 2 m.</param>
    /// <param name="heatCapacityMegajoules">MJ/m³/K, above 0.</param>
    public static double GeneralMegajoules(
        double previous,
        double current,
        TimeSpan interval,
        double depthMetres = 1,
        double heatCapacityMegajoules = 2.1
    )
    {
        Guard.Positive(heatCapacityMegajoules, "MJ/m³/K");
        Guard.Positive(depthMetres, "m");
        var gained = heatCapacityMegajoules * depthMetres * (current - previous);
        return gained * 86400 / Guard.Seconds(interval);
    }

    /// <inheritdoc cref="GeneralMegajoules(double, double, TimeSpan, double, double)"/>
    /// <param name="previous">The earlier periods' temperatures.</param>
    /// <param name="current">The later ones'.</param>
    /// <param name="interval">Between the periods' midpoints, above 0.</param>
    /// <param name="result">Receives one value per pair.</param>
    /// <param name="depthMetres">Effective depth, above 0.</param>
    /// <param name="heatCapacityMegajoules">MJ/m³/K, above 0.</param>
    public static void GeneralMegajoules(
        ReadOnlySpan<double> previous,
        ReadOnlySpan<double> current,
        TimeSpan interval,
        Span<double> result,
        double depthMetres = 1,
        double heatCapacityMegajoules = 2.1
    )
    {
        Guard.Length(current, previous.Length);
        var perKelvin = GeneralMegajoules(0, 1, interval, depthMetres, heatCapacityMegajoules);
        Readings.Map(previous, current, result, (before, now) => perKelvin * (now - before));
    }

    /// <summary>Eq. 43: a month's flux from its two neighbours.</summary>
    /// <param name="previousMonth">The temperature of the month before.</param>
    /// <param name="nextMonth">That of the month after.</param>
    public static double MonthlyMegajoules(double previousMonth, double nextMonth) =>
        0.07 * (nextMonth - previousMonth);

    /// <summary>Eq. 44: a month's flux when the next month is not known.</summary>
    /// <param name="previousMonth">The temperature of the month before.</param>
    /// <param name="month">The month's own.</param>
    public static double LatestMonthMegajoules(double previousMonth, double month) => 0.14 * (month - previousMonth);

    /// <summary>Each month's flux by Eq. 43, and by Eq. 44 with the only neighbour at both ends.</summary>
    /// <param name="months">Temperatures of at least two consecutive months.</param>
    /// <param name="backwardOnly">Use Eq. 44 throughout; the first result is then NaN.</param>
    public static double[] MonthlySeriesMegajoules(ReadOnlySpan<double> months, bool backwardOnly = false)
    {
        Guard.AtLeast(months.Length, 2, "months");
        var flux = new double[months.Length];
        flux[0] = backwardOnly ? double.NaN : LatestMonthMegajoules(months[0], months[1]);
        for (var i = 1; i < flux.Length; i++)
        {
            if (backwardOnly || i == flux.Length - 1)
            {
                flux[i] = LatestMonthMegajoules(months[i - 1], months[i]);
            }
            else
            {
                flux[i] = MonthlyMegajoules(months[i - 1], months[i + 1]);
            }
        }

        return flux;
    }

    /// <summary>Each month's flux by Eq. 43 in a year that repeats.</summary>
    /// <param name="months">Twelve temperatures, January first.</param>
    public static double[] AnnualCycleMegajoules(ReadOnlySpan<double> months)
    {
        Guard.Length(months, 12);
        double[] decemberToJanuary = [months[^1], .. months, months[0]];
        return MonthlySeriesMegajoules(decemberToJanuary)[1..^1];
    }

    /// <summary>The flux over an hour or less as a share of net radiation, in the same unit.</summary>
    /// <param name="netRadiation">Positive downward, in any unit.</param>
    /// <param name="isDaytime">When null, day is when net radiation is above 0.</param>
    /// <param name="dayShare">From 0 to 1.</param>
    /// <param name="nightShare">From 0 to 1.</param>
    public static double Hourly(
        double netRadiation,
        bool? isDaytime = null,
        double dayShare = 0.1,
        double nightShare = 0.5
    )
    {
        RequireShares(dayShare, nightShare);
        var isDay = isDaytime ?? netRadiation > 0;
        return netRadiation * (isDay ? dayShare : nightShare);
    }

    /// <inheritdoc cref="Hourly(double, bool?, double, double)"/>
    /// <param name="netRadiation">Positive downward, in any unit.</param>
    /// <param name="result">Receives one value per step.</param>
    /// <param name="isDaytime">One flag per step; when empty, day is when net radiation is above 0.</param>
    /// <param name="dayShare">From 0 to 1.</param>
    /// <param name="nightShare">From 0 to 1.</param>
    public static void Hourly(
        ReadOnlySpan<double> netRadiation,
        Span<double> result,
        ReadOnlySpan<bool> isDaytime = default,
        double dayShare = 0.1,
        double nightShare = 0.5
    )
    {
        Guard.Length(isDaytime, isDaytime.IsEmpty ? 0 : netRadiation.Length);
        RequireShares(dayShare, nightShare);

        var daylight = isDaytime.IsEmpty ? netRadiation : OnesWhere(isDaytime);
        Readings.Map(netRadiation, daylight, result, (net, light) =>
        {
            var isDay = Vector.GreaterThan(light, Vector<double>.Zero);
            return net * Vector.ConditionalSelect(isDay, Vector.Create(dayShare), Vector.Create(nightShare));
        });
    }

    private static double[] OnesWhere(ReadOnlySpan<bool> flags) =>
        Array.ConvertAll(flags.ToArray(), flag => flag ? 1.0 : 0);

    private static void RequireShares(double dayShare, double nightShare)
    {
        Guard.Within(dayShare, 0, 1, "");
        Guard.Within(nightShare, 0, 1, "");
    }
}
