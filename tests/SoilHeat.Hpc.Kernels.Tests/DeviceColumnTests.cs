using SoilHeat.Hpc.Kernels.Ilgpu;

namespace SoilHeat.Hpc.Kernels.Tests;

/// <summary>TDEC on a device: the suite of every backend, and what segments and floats add to it.</summary>
public abstract class DeviceColumnSuite(OpenDevice device) : ColumnSuite
{
    private static readonly TdecSoil[] Soils = [new(0.3, 0.4), new(0.45), new(0.6, -0.1)];

    protected override Backend Backend { get; } = device.Backend;

    [Theory]
    [InlineData(1e-10, 1800, 0.1, 0)]
    [InlineData(1e-10, 1800, 0.6, 0)]
    [InlineData(1e-10, 86400, 1, 0)]
    [InlineData(1e-6, 600, 0.2, 0)]
    [InlineData(1e-4, 1800, 0.6, 0)]
    [InlineData(1e-4, 1800, 0.1, 273.15)]
    [InlineData(1e-4, 86400, 0.02, 0)]
    [InlineData(1e-5, 1800, 1, 0)]
    [InlineData(1e-5, 60, 0.6, 0)]
    public void A_long_record_is_within_tolerance(double tolerance, double seconds, double depth, double zero)
    {
        var record = Record(6000, seconds, depth, tolerance, zero);
        var expected = record.RunEach(Soils, 0, Backend.Scalar, default);
        var found = record.RunEach(Soils, 0, Backend, default);
        foreach (var (exact, flux) in expected.Zip(found))
        {
            Assert.Equal(Array.ConvertAll(exact, double.IsNaN), Array.ConvertAll(flux, double.IsNaN));
            var present = Array.FindAll(exact, double.IsFinite);
            Near.Equal(present, Array.FindAll(flux, double.IsFinite), tolerance * present.Max(Math.Abs));
        }
    }

    [Fact]
    public void Half_hours_run_in_floats_at_a_loose_tolerance_and_seconds_do_not()
    {
        var floats = device.Backend.WithoutDoubles();
        Assert.Equal(3, Record(300, 1800, 0.6, 1e-4).RunEach(Soils, 0, floats, default).Length);
        Assert.Throws<DeviceException>(() => Record(300, 1, 0.6, 1e-4).RunEach(Soils, 0, floats, default));
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-4)]
    public void Sums_of_a_long_record_are_within_tolerance_whatever_the_memory(double tolerance)
    {
        const int Length = 3000;
        using var tight = device.Open(memoryLimitBytes: 500_000);
        var record = Record(Length, 1800, 0.2, tolerance);
        var flux = record.RunEach(Soils, 0, Backend.Scalar, default)[0];
        var untilGap = Array.ConvertAll(flux, value => double.IsNaN(value) ? 0 : 5.0);
        var target = new ScoreTarget(Case.Signal(Length, 1), Case.Signal(Length, 2), Case.Signal(Length, 3), untilGap);
        ScoreSums[] Sums(Backend backend) => record.Score(Soils, 0, target, 1, backend, null, default);

        var found = Sums(Backend);
        Assert.Equal(found, Sums(tight));
        var scale = Case.Scale(Array.FindAll(flux, double.IsFinite), target.Target);
        foreach (var (exact, sums) in Sums(Backend.Scalar).Zip(found))
        {
            Case.AssertSums(exact, sums, tolerance * Length, scale);
        }
    }

    [Fact]
    public void A_band_tallied_on_the_device_counts_its_own_outputs()
    {
        var record = Record(1500, 1800, 0.1, 1e-10);
        DeviceSuite.AssertTallies(record.RunEach(Soils, 0, Backend, default), histogram =>
            record.Tally(Soils, 0, histogram, (IDevice)Backend, null, default)
        );
    }

    // A daily and a slow wave that fade with depth, noise, rain, and a few gaps.
    internal static TdecRecord Record(int length, double seconds, double depth, double tolerance, double zero = 0)
    {
        var random = new Random(length);
        var noise = 0.01 * Math.Min(1, seconds / 1800);
        double[] Series(Func<double, double> atDay) =>
            [.. Enumerable.Range(0, length).Select(n => atDay(1 + n * seconds / 86400))];
        double Wave(double day, double period, double z)
        {
            var dampingDepths = z / (0.1 * Math.Sqrt(period));
            return 8 * Math.Exp(-dampingDepths) * Math.Sin(Math.Tau * day / period - dampingDepths);
        }

        (double, double[]) Thermometer(double z) =>
            (z, Series(day => zero + 15 + Wave(day, 1, z) + Wave(day, 40, z) + noise * random.NextDouble()));
        var water = Series(day => 0.4 - 0.3 * (day / 9 % 1));
        for (var n = 1000; n < length; n += 2003)
        {
            water.AsSpan(n, 1 + n % 7).Fill(double.NaN);
        }

        return new(
            [Thermometer(0), Thermometer(0.1 * depth), Thermometer(0.25 * depth), Thermometer(depth)],
            [(0.1 * depth, water), (0.5 * depth, Series(_ => 0.35))],
            TimeSpan.FromSeconds(seconds)
        )
        {
            Tolerance = tolerance,
        };
    }
}

public sealed class CpuAcceleratorColumnTests(Emulator device) : DeviceColumnSuite(device), IClassFixture<Emulator>;

public sealed class OpenCLColumnTests(OpenCL device) : DeviceColumnSuite(device), IClassFixture<OpenCL>;

public sealed class CudaColumnTests(Cuda device) : DeviceColumnSuite(device), IClassFixture<Cuda>;

public sealed class CudaStandInColumnTests(StandIn device) : DeviceColumnSuite(device), IClassFixture<StandIn>;
