using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests.Faults;

/// <summary>
/// Twelve days of two daily harmonics in uniform soil of 4e-7 m²/s, in closed form, and a fault's four days.
/// </summary>
public abstract class Meadow : Workspace
{
    protected const int Days = 12;
    protected const int FaultFrom = 4 * 48 + 28;
    protected const int FaultTo = FaultFrom + 4 * 48;
    protected const string FaultDates = "from 2024-06-15 14:00 until 2024-06-19 14:00";

    private const double Diffusivity = 4e-7;
    private const double Omega = Math.Tau / 86400;

    protected static bool InFault(int n) => n is >= FaultFrom and < FaultTo;

    protected static double Surface(int n) => Flux(n, 0);

    protected static double Plate(int n) => Flux(n, 0.08);

    protected static double Flux(double n, double depth) => Math.Round(Waves(n, depth, 0, _ => 1), 3);

    /// <summary>With a conductivity of 0.8 W/m/K.</summary>
    protected static double Temperature(double n, double depth) =>
        Math.Round(16 + Waves(n, depth, Math.PI / 4, order => Math.Sqrt(Diffusivity / (order * Omega)) / 0.8), 3);

    protected static double Radiation(int n) => Math.Round(Math.Max(-50, 600 * double.CosPi((n + 0.5 - 24) / 24)), 2);

    protected static Func<int, double> During(Func<int, double> faulty, Func<int, double> sound) =>
        n => InFault(n) ? faulty(n) : sound(n);

    /// <summary>Over the steps with QC 0, of which there must be a number.</summary>
    protected static void AssertUsable(Table table, int leastSteps, double rmse = 2)
    {
        var (flux, flags) = (table[table.Names[2]], table[table.Names[3]]);
        var good = Enumerable.Range(0, flux.Length).Where(n => flags[n] == 0).ToList();
        Assert.InRange(good.Count, leastSteps, flux.Length);
        Near.Equal(0, Math.Sqrt(good.Average(n => Math.Pow(flux[n] - Surface(n), 2))), rmse);
    }

    protected static void AssertDoubtful(Table table, Range steps)
    {
        Assert.All(table[table.Names[3]][steps], flag => Assert.Equal((double)Quality.Doubtful, flag));
        Assert.DoesNotContain(double.NaN, table[table.Names[2]][steps]);
    }

    protected static string Station(params (string Name, Func<int, double> Value)[] columns) =>
        MadeUp.AmeriFlux(..(Days * 48), columns);

    protected ToolRun Process(params (string Name, Func<int, double> Value)[] columns) => Process(Soil, columns);

    protected ToolRun Process(string options, params (string Name, Func<int, double> Value)[] columns)
    {
        Write("meadow.csv", Station(columns));
        return Run($"process ~/meadow.csv {options} --out -");
    }

    private static double Waves(double n, double depth, double lag, Func<int, double> gain)
    {
        var angle = (n + 0.5 - 22) / 48 * Math.Tau;
        double Wave(int order, double amplitude)
        {
            var dampings = depth * Math.Sqrt(order * Omega / (2 * Diffusivity));
            return amplitude * gain(order) * Math.Exp(-dampings) * Math.Cos(order * angle - dampings - lag);
        }

        return Wave(1, 88) + Wave(2, 24);
    }
}
