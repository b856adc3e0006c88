using static SoilHeat.Hpc.Testing.ExactWave;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>Ten days of the textbook wave, with sensors that a test can move or break.</summary>
internal sealed class WaveStation
{
    public const string Thermometers = "--soil-temperature T2@0.02,T5@0.05,T10@0.1,T20@0.2";

    /// <summary>The wave's amplitude at the surface, K.</summary>
    public const double Swing = 8;

    public Dictionary<string, Func<int, double>> Columns { get; } =
        new()
        {
            ["G"] = Plate(0.08),
            ["T2"] = Thermometer(0.02),
            ["T5"] = Thermometer(0.05),
            ["T10"] = Thermometer(0.1),
            ["T20"] = Thermometer(0.2),
        };

    public int Steps { get; init; } = 480;

    public static Func<int, double> Thermometer(double depth, double mean = 15) =>
        n => Math.Round(mean + Swing * Shape(depth, Seconds(n)), 4);

    public static Func<int, double> Plate(double depth, double gain = 1) =>
        n => Math.Round(gain * Swing * Flux(depth, Seconds(n)), 4);

    public override string ToString() =>
        MadeUp.AmeriFlux(..Steps, [.. Columns.Select(column => (column.Key, column.Value))]);

    // The surface is warmest at 14:00.
    private static double Seconds(int n) => 1800 * (n + 0.5 - 16);
}
