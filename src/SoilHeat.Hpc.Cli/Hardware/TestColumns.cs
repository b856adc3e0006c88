namespace SoilHeat.Hpc.Cli.Hardware;

/// <summary>TDEC on a made-up half-hourly profile, with sets like those of a sweep over porosity.</summary>
internal static class TestColumns
{
    private static readonly double[] Depths = [0, 0.02, 0.05, 0.1, 0.2];

    /// <summary>The output is each set's RMS miss.</summary>
    public static TestKernel Scored(int sets) => new(TestKernel.ColumnSweepName, (options, _) =>
        {
            var record = Record(options);
            var target = TestKernel.TargetOf(TestKernel.Signal(options.MaxSamples));
            TdecSoil[] soils = [.. Enumerable.Range(0, sets).Select(set => new TdecSoil(0.35 + 0.2 * set / sets))];
            return () =>
            {
                var sums = record.Score(soils, 0, target, 0, options.Backend, null, default);
                return Array.ConvertAll(sums, sum => Math.Sqrt(sum.Squared / options.MaxSamples));
            };
        });

    private static TdecRecord Record(EngineOptions options)
    {
        double[] Series(Func<int, double> at) => [.. Enumerable.Range(0, options.MaxSamples).Select(at)];
        (double, double[]) Thermometer(double depth) =>
            (depth, Series(n => 15 + 8 * Math.Exp(-10 * depth) * Math.Sin(n * Math.Tau / 48 - 10 * depth)));
        var water = Series(n => 0.1 + 0.3 * Math.Exp(-(n % 331) / 200.0));
        return new(Array.ConvertAll(Depths, Thermometer), [(0.05, water)], TimeSpan.FromMinutes(30))
        {
            Tolerance = options.Tolerance,
        };
    }
}
