using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Cli.Hardware;

/// <summary>
/// The shared-series kernel on a made-up rainy record, with sets like those of a sweep over porosity.
/// </summary>
internal static class TestMixtures
{
    private const int WaterRow = 0;
    private const int StorageRow = 1;
    private const int LadderRow = 2;
    private const int Rungs = 12;
    private const int Segments = 64;

    /// <summary>The output is each set's series, end to end.</summary>
    public static TestKernel Written(int sets) => new(TestKernel.SoilSeriesName, (options, _) =>
        {
            var length = options.MaxSamples;
            var rows = Rows(length);
            var outputs = new double[sets * length];
            return () =>
            {
                options.Backend.Mix(new(rows, options.Tolerance), Sets(sets), 0, length, outputs, default);
                return outputs;
            };
        });

    /// <summary>The output is each set's RMS miss.</summary>
    public static TestKernel Scored(int sets) => new(TestKernel.SoilSweepName, (options, _) =>
        {
            var rows = Rows(options.MaxSamples);
            var target = TestKernel.TargetOf(rows[LadderRow]);
            return () =>
            {
                var sums = new ScoreSums[sets];
                options.Backend.ScoreMixtures(new(rows, options.Tolerance), Sets(sets), target, sums, null, default);
                return Array.ConvertAll(sums, sum => Math.Sqrt(sum.Squared / options.MaxSamples));
            };
        });

    private static double[][] Rows(int length)
    {
        var signal = TestKernel.Signal(length + Rungs);
        var rows = new double[LadderRow + Rungs][];
        rows[WaterRow] = new double[length];
        for (var n = 0; n < length; n++)
        {
            // Rain every week or so, and drying in between.
            rows[WaterRow][n] = 0.1 + 0.3 * Math.Exp(-(n % 331) / 200.0) + 1e-5 * signal[n];
        }

        for (var row = StorageRow; row < rows.Length; row++)
        {
            rows[row] = signal[(row - StorageRow)..][..length];
        }

        return rows;
    }

    // A weighted ladder, as for a diffusivity that follows the water content, plus a storage term.
    private static Mixture[] Sets(int count)
    {
        var sets = new Mixture[count];
        for (var set = 0; set < count; set++)
        {
            var porosity = 0.35 + 0.2 * set / count;
            var rung = OfSaturation(porosity, Segments, saturation => (Rungs - 1) * saturation * (2 - saturation));
            var weight = OfSaturation(porosity, Segments, saturation => Math.Sqrt(0.2 + saturation));
            var capacity = OfSaturation(porosity, 1, saturation => 1 + saturation);
            sets[set] = new([new(1, LadderRow, weight, rung), new(0.2, StorageRow, capacity)]);
        }

        return sets;
    }

    private static Curve OfSaturation(double porosity, int segments, Func<double, double> property)
    {
        var table = new double[segments + 1];
        for (var knot = 0; knot <= segments; knot++)
        {
            table[knot] = property((double)knot / segments);
        }

        return new(WaterRow, WaterRow, segments / porosity, 0, 0, 0, segments, table);
    }
}
