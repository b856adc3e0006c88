using static SoilHeat.Hpc.Tool.Tests.MadeUp;

namespace SoilHeat.Hpc.Tool.Tests.Downloads;

/// <summary>Stated units. The factors are those of UDUNITS.</summary>
public sealed class UnitTests : Workspace
{
    [Theory]
    [InlineData("W/m^2", 1)]
    [InlineData("W m-2", 1)]
    [InlineData("Wm-2", 1)]
    [InlineData("Wm2", 1)]
    [InlineData("W/m-2", 1)]
    [InlineData("W.m**-2", 1)]
    [InlineData("W m⁻²", 1)]
    [InlineData("W m^{-2}", 1)]
    [InlineData("(W/m2)", 1)]
    [InlineData("W/mÂ²", 1)]
    [InlineData("[W+1m-2]", 1)]
    [InlineData("Watts/meter^2", 1)]
    [InlineData("watts per square metre", 1)]
    [InlineData("J/(m2 s)", 1)]
    [InlineData("kg s-3", 1)]
    [InlineData("-", 1)]
    [InlineData("W/cm²", 1e4)]
    [InlineData("W cm-2", 1e4)]
    [InlineData("mW/cm2", 10)]
    [InlineData("mW m-2", 1e-3)]
    [InlineData("kW/m2", 1e3)]
    [InlineData("0.1 W m-2", 0.1)]
    [InlineData("MJ m-2 d-1", 11.574074)]
    [InlineData("kJ/m2/h", 0.27777778)]
    [InlineData("cal/cm2/min", 697.8)]
    [InlineData("ly/day", 0.48425926)]
    [InlineData("Btu/hr/ft^2", 3.1545907)]
    public void A_flux_is_converted(string unit, double wattsPerSquareMetre)
    {
        Write("a.dat", Logger("G", unit, n => Plate(n) / wattsPerSquareMetre));
        var run = Echo("~/a.dat");
        Near.Equal(Plates, run.Table["G0_WBZ12"], 1e-3);
        Assert.Equal(wattsPerSquareMetre != 1, run.Error.Contains($"converted from {unit}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("mV", "it must be in W/m²")]
    [InlineData("MJ/m2", "it must be in W/m²")]
    [InlineData("W/m/K", "it must be in W/m²")]
    [InlineData("degC", "it must be in W/m²")]
    [InlineData("zorks", "not known as a unit")]
    public void A_flux_in_anything_else_is_refused(string unit, string says)
    {
        Write("a.dat", Logger("G", unit, Plate));
        Echo("~/a.dat").Fails($"G is in '{unit}'", says);
    }

    [Theory]
    [InlineData("TS", "Deg C", 20, 20)]
    [InlineData("TS", "degrees_Celsius", 20, 20)]
    [InlineData("TS", "°F", 68, 20)]
    [InlineData("TS", "º F", 68, 20)]
    [InlineData("TS", "deg. F", 68, 20)]
    [InlineData("TS", "degrees_Fahrenheit", 68, 20)]
    [InlineData("TS", "℉", 68, 20)]
    [InlineData("TS", "K", 293.15, 20)]
    [InlineData("TS", "0.1 degC", 200, 20)]
    [InlineData("SWC", "vol%", 0.5, 0.005)]
    [InlineData("SWC", "percent", 0.5, 0.005)]
    [InlineData("SWC", "% (v/v)", 0.5, 0.005)]
    [InlineData("SWC", "Vol.-%", 0.5, 0.005)]
    [InlineData("SWC", "%VWC", 0.5, 0.005)]
    [InlineData("SWC", "m3 H2O m-3", 0.3, 0.3)]
    [InlineData("SWC", "m^3/m^3", 0.3, 0.3)]
    [InlineData("SWC", "cm3 cm-3", 0.3, 0.3)]
    [InlineData("SWC", "frac_v_wtr", 0.3, 0.3)]
    [InlineData("SWC", "L/m3", 300, 0.3)]
    [InlineData("P", "in", 1, 25.4)]
    [InlineData("P", "mm/h", 4, 2)]
    [InlineData("P", "mm/30 min", 4, 4)]
    [InlineData("P", "kg/m2/s", 0.001, 1.8)]
    [InlineData("D_SNOW", "m", 0.2, 20)]
    public void Other_quantities_are_converted(string column, string unit, double written, double expected)
    {
        Write("a.dat", Logger(column, unit, _ => written));
        var station = Archives.Station.Read([PathOf("a.dat")], new() { Methods = ["all"], SkipChecks = ["all"] });
        Near.Equal(expected, station.Table.Find(column)!.Values[0], 1e-9);
    }

    [Fact]
    public void Kelvins_that_cannot_be_are_refused()
    {
        Write("a.dat", Logger("TS", "K", n => 20 + Plate(n) / 10));
        Run($"process ~/a.dat {Soil} --method half-order --soil-temperature TS@0.05 --out -")
            .Fails("TS is in 'K', but");
    }

    [Theory]
    [InlineData("G (north plot)", true)]
    [InlineData("G (8 cm)", false)]
    [InlineData("G (0.08)", false)]
    public void A_remark_in_brackets_is_no_unit(string name, bool warns)
    {
        Write("a.csv", AmeriFlux((name, Plate)));
        var run = Echo("~/a.csv");
        FormatTests.IsClean(run);
        Assert.Equal(warns, run.Error.Contains("not known as a unit", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("TS_1_1_1", "TS_1_1_1", "taken for the soil temperature")]
    [InlineData("TA", "TA", "taken for the air temperature")]
    [InlineData("SWC_1", "SWC_1", "taken for the water content")]
    [InlineData("probe_temp", "probe_temp", "taken for the temperature")]
    [InlineData("probe (degC)", "probe", "it must be in W/m²")]
    public void A_sweep_is_scored_only_against_a_flux(string column, string asked, string says)
    {
        Write("a.csv", AmeriFlux(("G", Plate), (column, n => 15 + Plate(n) / 10)));
        Run($"sweep ~/a.csv --plate-depth 0.08 --diffusivity 2e-7:8e-7:3 --against {asked} --out -").Fails(says);
    }

    private static string Logger(string column, string unit, Func<int, double> value) =>
        Lines($"TOA5,s,CR1000\nTIMESTAMP,{column}\nTS,{unit}\n,Avg", n =>
            $"{Stamp(n + 1, "yyyy-MM-dd HH:mm:ss")},{value(n)}"
        );
}
