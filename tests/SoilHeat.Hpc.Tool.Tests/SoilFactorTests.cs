using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Tool.Tests;

/// <summary>
/// Methods as sums of shared series, against their textbook form: the soil's curves at every step, and then the filter.
/// </summary>
public sealed class SoilFactorTests
{
    private const double Porosity = 0.45;
    private const int Desert = 0;
    private const int Loam = 1;
    private const int Waterlogged = 2;

    private static readonly FluxPlate Plate = new(0.005, 0.08, 0.8);

    [Theory]
    [InlineData(Desert, -0.03)]
    [InlineData(Loam, 0.02)]
    [InlineData(Waterlogged, 0)]
    [InlineData(Waterlogged, 0.6)]
    public void A_given_diffusivity_keeps_the_tolerance_where_the_heat_capacity_bends(int climate, double offset)
    {
        var station = new RandomStation(climate, hasGaps: false);
        var settings = RandomStation.Sensors with { Diffusivity = 4e-7, WaterOffset = offset };
        var capacity = Along(HeatCapacity.DeVries(Porosity), station["W0"], offset);
        var flux = Drop(station).Select((gradient, n) => 4e-7 * capacity[n] * gradient).ToArray();
        Near.Equal(Inverted(flux, 0.01, 4e-7), Run(station, settings, "gradient"), 1e-7);

        // Above a plate at 0.02 m there is one layer, with the top thermometer.
        var (plate, temperature) = (station["G_1_1_1"], station["T0"]);
        var stored = Run(station, settings with { PlateDepthMetres = 0.02 }, "calorimetric");
        for (var n = 1; n < plate.Length - 1; n++)
        {
            Near.Equal(
                plate[n] + 0.02 * capacity[n] * (temperature[n + 1] - temperature[n - 1]) / 3600,
                stored[n],
                1e-9
            );
        }
    }

    [Theory]
    [InlineData(Desert, -0.03, 0.1)]
    [InlineData(Loam, 0, 1e-7)]
    [InlineData(Waterlogged, 0, 1e-3)]
    public void Philips_correction_acts_on_the_plate(int climate, double offset, double limit)
    {
        var station = new RandomStation(climate, hasGaps: false);
        var water = station["W1"].Zip(station["W2"], (upper, lower) => 0.4 * upper + 0.6 * lower).ToArray();
        var capacity = Along(HeatCapacity.DeVries(Porosity), water, offset);
        var flux = station["G_1_1_1"].Select((reading, n) => Plate.TrueFlux(reading, 4e-7 * capacity[n])).ToArray();
        var settings = RandomStation.Sensors with { Diffusivity = 4e-7, WaterOffset = offset, Philip = Plate };
        Near.Equal(0, RootMeanSquare(Inverted(flux, 0.08, 4e-7), Run(station, settings, "wbz12")), limit);
    }

    [Theory]
    [InlineData(Desert, 0.04)]
    [InlineData(Loam, 0.04)]
    [InlineData(Loam, 0.0377)]
    [InlineData(Waterlogged, 0.0377)]
    public void Moisture_gives_each_step_the_result_of_its_own_diffusivity(int climate, double plateDepth)
    {
        var station = new RandomStation(climate, days: 6, hasGaps: false);
        var settings = RandomStation.Sensors with
        {
            DiffusivitySource = DiffusivitySource.Moisture,
            PlateDepthMetres = plateDepth,
            Philip = Plate,
        };
        var conductivity = Along(ThermalConductivity.Johansen(Porosity), station["W0"], 0);
        var diffusivity = conductivity
            .Zip(Along(HeatCapacity.DeVries(Porosity), station["W0"], 0), (k, c) => k / c)
            .ToArray();
        double[] StepByStep(double[] flux, double depth) =>
            [
                .. Enumerable
                    .Range(6, flux.Length - 12)
                    .Select(n =>
                    {
                        var overSixHours =
                            (diffusivity[(n - 6)..(n + 6)].Sum() + diffusivity[(n - 5)..(n + 7)].Sum()) / 24;
                        return Inverted(flux, depth, overSixHours)[n];
                    }),
            ];

        var share = (plateDepth - 0.02) / 0.03;
        var water = station["W0"].Zip(station["W1"], (upper, lower) => double.Lerp(upper, lower, share)).ToArray();
        var plate = station["G_1_1_1"]
            .Zip(Along(ThermalConductivity.Johansen(Porosity), water, 0), Plate.TrueFlux)
            .ToArray();
        Near.Equal(0, RootMeanSquare(StepByStep(plate, plateDepth), Run(station, settings, "wbz12")[6..^6]), 0.1);
        var gradient = Drop(station).Zip(conductivity, (drop, k) => k * drop).ToArray();
        Near.Equal(0, RootMeanSquare(StepByStep(gradient, 0.01), Run(station, settings, "gradient")[6..^6]), 0.1);
    }

    [Theory]
    [InlineData(Desert, 0.063, 0)]
    [InlineData(Desert, 0.098, 0)]
    [InlineData(Desert, 0.112, -0.09)]
    [InlineData(Desert, 0.137, 0)]
    [InlineData(Loam, 0.083, 0)]
    [InlineData(Loam, 0.1, -0.05)]
    public void Moisture_blends_diffusivities_ten_percent_apart_at_any_depth(int climate, double depth, double offset)
    {
        var station = new RandomStation(climate, days: 30, hasGaps: false);
        var settings = RandomStation.Sensors with
        {
            DiffusivitySource = DiffusivitySource.Moisture,
            PlateDepthMetres = depth,
            SoilWater = [new("W0", 0.02)],
            WaterOffset = offset,
        };
        var conductivity = Along(ThermalConductivity.Johansen(Porosity), station["W0"], offset);
        var capacity = Along(HeatCapacity.DeVries(Porosity), station["W0"], offset);
        var diffusivity = conductivity.Zip(capacity, (k, c) => k / c).ToArray();
        var rungs = Enumerable
            .Range(-170, 30)
            .ToDictionary(rung => rung, rung => Inverted(station["G_1_1_1"], depth, Math.Pow(1.1, rung)));
        double Blended(int n)
        {
            var overSixHours = (diffusivity[(n - 6)..(n + 6)].Sum() + diffusivity[(n - 5)..(n + 7)].Sum()) / 24;
            var height = Math.Log(overSixHours, 1.1);
            var below = (int)Math.Floor(height);
            return double.Lerp(rungs[below][n], rungs[below + 1][n], height - below);
        }

        double[] expected = [.. Enumerable.Range(6, diffusivity.Length - 12).Select(Blended)];
        Near.Equal(0, RootMeanSquare(expected, Run(station, settings, "wbz12")[6..^6]), 0.1);
    }

    private static double[] Run(RandomStation station, SiteSettings settings, string method) =>
        station.Read(settings with { Methods = [method] }).Process().Methods[0].Flux;

    private static double[] Along(MoistureCurve curve, double[] percent, double offset) =>
        Array.ConvertAll(percent, water => curve.At(Math.Clamp(water / 100 + offset, 0, 1)));

    // K/m, from the surface to the top thermometer.
    private static IEnumerable<double> Drop(RandomStation station) =>
        station["T_SURFACE"].Zip(station["T0"], (surface, below) => (surface - below) / 0.02);

    // After five repeats of the first day, as the manual says.
    private static double[] Inverted(double[] flux, double depth, double diffusivity)
    {
        double[] warmed = [.. Enumerable.Range(0, 5 * 48).Select(n => flux[n % 48]), .. flux];
        return Conduction.SurfaceFlux(warmed, depth, diffusivity, ExactWave.Step)[^flux.Length..];
    }

    private static double RootMeanSquare(double[] expected, double[] found) =>
        Math.Sqrt(expected.Zip(found, (a, b) => (a - b) * (a - b)).Average());
}
