using System.Numerics;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>Models of thermal conductivity, W/m/K. Those with a porosity count water beyond it as saturation.</summary>
public static class ThermalConductivity
{
    private const double Water = 0.594;

    /// <summary>Johansen (1975): between dry and saturated soil by a Kersten number that is linear in log saturation.</summary>
    /// <param name="porosity">m³/m³, from 0.01 to 0.99.</param>
    /// <param name="quartz">Quartz share of the solids, from 0 to 1.</param>
    /// <param name="texture">Sands take the Kersten number of coarse soil, and the rest that of fine soil.</param>
    /// <param name="quartzConductivity">W/m/K, above 0.</param>
    public static MoistureCurve Johansen(
        double porosity,
        double quartz = 0.5,
        SoilTexture texture = SoilTexture.FineSand,
        double quartzConductivity = 7.7
    )
    {
        var (slope, driest) = IsSand(texture) ? (0.7, 0.05) : (1, 0.1);
        return Between(JohansenDry(porosity), Saturated(porosity, quartz, quartzConductivity), porosity, saturation =>
            Vector.GreaterThan<double>(saturation, new(driest))
            & (slope / Math.Log(10) * Vector.Log(saturation) + Vector<double>.One)
        );
    }

    /// <summary>Johansen's dry and saturated soil, joined by the smooth Kersten number of Côté and Konrad (2005).</summary>
    /// <param name="porosity">m³/m³, from 0.01 to 0.99.</param>
    /// <param name="quartz">Quartz share of the solids, from 0 to 1.</param>
    /// <param name="texture">Sets the curve's shape.</param>
    public static MoistureCurve CoteKonrad(
        double porosity,
        double quartz = 0.5,
        SoilTexture texture = SoilTexture.FineSand
    )
    {
        var shape = IsSand(texture)
            ? texture == SoilTexture.CoarseSand
                ? 4.60
                : 3.55
            : texture == SoilTexture.Peat
                ? 0.60
                : 1.90;
        return Between(JohansenDry(porosity), Saturated(porosity, quartz), porosity, saturation =>
            shape * saturation / (Vector<double>.One + (shape - 1) * saturation)
        );
    }

    /// <summary>Lu et al. (2007), which follows dry soil better than Johansen's.</summary>
    /// <param name="porosity">m³/m³, from 0.01 to 0.9.</param>
    /// <param name="quartz">Quartz share of the solids, from 0 to 1.</param>
    /// <param name="texture">Sands take the shape of coarse soil, and the rest that of fine soil.</param>
    public static MoistureCurve Lu2007(double porosity, double quartz = 0.5, SoilTexture texture = SoilTexture.FineSand)
    {
        var shape = IsSand(texture) ? 0.96 : 0.27;
        return Between(
            0.51 - 0.56 * Guard.Within(porosity, 0.01, 0.9, "m³/m³"),
            Saturated(porosity, quartz),
            porosity,
            saturation => Vector.Exp(shape * (Vector<double>.One - Power(saturation, shape - 1.33)))
        );
    }

    /// <summary>Campbell (1985): a + b·θ − (a − d)·exp(−(c·θ)^e).</summary>
    /// <param name="a">W/m/K, above 0.</param>
    /// <param name="b">W/m/K, at least 0.</param>
    /// <param name="c">Above 0.</param>
    /// <param name="d">The dry soil's conductivity, W/m/K, above 0.</param>
    /// <param name="e">Above 0.</param>
    public static MoistureCurve Campbell(double a, double b, double c, double d, double e)
    {
        _ = (
            Guard.Positive(a, "W/m/K"),
            Guard.AtLeast(b, 0, "W/m/K"),
            Guard.Positive(c, ""),
            Guard.Positive(d, "W/m/K"),
            Guard.Positive(e, "")
        );
        return new(water => Vector.Create(a) + b * water - (a - d) * Vector.Exp(-Power(c * water, e)));
    }

    /// <summary>
    /// McCumber and Pielke (1981), from the soil's suction. In wet soil it overshoots, to several times any real value.
    /// </summary>
    /// <inheritdoc cref="WaterRetention.Pf" path="/param"/>
    public static MoistureCurve McCumberPielke(double porosity, double saturatedSuctionMetres, double poreSizeIndex)
    {
        var pfOf = WaterRetention.PfFormula(porosity, saturatedSuctionMetres, poreSizeIndex);
        return new(water =>
        {
            var pf = pfOf(water);
            return Vector.ConditionalSelect(
                Vector.LessThanOrEqual(pf, new(5.1)),
                418.46 * Vector.Exp(-pf - new Vector<double>(2.7)),
                new(0.172)
            );
        });
    }

    /// <summary>
    /// The model of Yang and Wang (2008). It has the right dry and wet limits, but was not checked against the paper.
    /// </summary>
    /// <param name="porosity">m³/m³, from 0.01 to 0.99.</param>
    /// <param name="dryDensity">Bulk density, kg/m³, from 50 to 2300.</param>
    public static MoistureCurve YangWang(double porosity, double dryDensity)
    {
        Guard.Within(dryDensity, 50, 2300, "kg/m³");
        return Between((0.170 * dryDensity + 64.7) / (2700 - 0.947 * dryDensity), 2, porosity, saturation =>
            Vector.Exp(0.36 * (Vector<double>.One - Vector<double>.One / saturation))
        );
    }

    /// <summary>
    /// The fit of Gao et al. (2017) to one site: 0.2 + exp(1.46·(θ − 0.34)). With <see cref="ThermalDiffusivity.Gao2017"/>
    /// it implies a heat capacity above water's, so it is no default.
    /// </summary>
    public static MoistureCurve Gao2017() =>
        new(water => new Vector<double>(0.2) + Vector.Exp(1.46 * (water - new Vector<double>(0.34))));

    /// <summary>A rough guess for when nothing else is known: 1 W/m/K for each 2.2 MJ/m³/K. NaN for NaN.</summary>
    /// <param name="heatCapacity">J/m³/K, above 0.</param>
    public static double FromHeatCapacity(double heatCapacity) => Readings.Positive(heatCapacity, "J/m³/K") / 2.2e6;

    private static MoistureCurve Between(
        double dry,
        double saturated,
        double porosity,
        Func<Vector<double>, Vector<double>> kersten
    )
    {
        WaterRetention.RequirePorosity(porosity);
        return new(water =>
            Vector.Create(dry)
            + (saturated - dry) * kersten(Vector.Min(Vector.Abs(water) / porosity, Vector<double>.One))
        );
    }

    private static double JohansenDry(double porosity) =>
        (0.135 * 2700 * (1 - porosity) + 64.7) / (2700 - 0.947 * 2700 * (1 - porosity));

    private static double Saturated(double porosity, double quartz, double quartzConductivity = 7.7)
    {
        var solids =
            Math.Pow(Guard.Positive(quartzConductivity, "W/m/K"), Guard.Within(quartz, 0, 1, ""))
            * Math.Pow(quartz > 0.2 ? 2 : 3, 1 - quartz);
        return Math.Pow(solids, 1 - porosity) * Math.Pow(Water, porosity);
    }

    private static bool IsSand(SoilTexture texture) =>
        Enum.IsDefined(texture)
            ? texture is SoilTexture.CoarseSand or SoilTexture.FineSand
            : throw Guard.Refuse(nameof(texture), (int)texture, "", "a member of SoilTexture");

    private static Vector<double> Power(Vector<double> x, double exponent) => Vector.Exp(exponent * Vector.Log(x));
}
