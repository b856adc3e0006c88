using System.Runtime.CompilerServices;
using OxyPlot;
using SoilHeat.Hpc.Archives;

namespace SoilHeat.Hpc.Cli.Reports;

/// <summary>A series' means by date and time of day, in which a wrong sign, clock or gain shows as a seam.</summary>
internal sealed class Fingerprint
{
    private const int MostColumns = 1000;
    private const int MostRows = 144;
    private const int Shades = 63;

    // From upward flux through 0 to downward flux, and then grey for none.
    private static readonly OxyColor[] Palette =
    [
        .. OxyPalette
            .Interpolate(
                Shades,
                Array.ConvertAll(["#053061", "#4393C3", "#FBFBF8", "#E0764F", "#67001F"], OxyColor.Parse)
            )
            .Colors,
        OxyColor.Parse("#B4B4B4"),
    ];

    private readonly int _rows;
    private readonly int _columns;
    private readonly float[] _sums;
    private readonly int[] _counts;

    public Fingerprint(TimeAxis time, double[] values)
    {
        var days = (time.End.AddTicks(-1).Date - time.Start.Date).Days + 1;
        DaysPerColumn = (days + MostColumns - 1) / MostColumns;
        _columns = days / DaysPerColumn;
        _rows = Math.Min(time.PerDay, MostRows);
        _sums = new float[_rows * _columns];
        _counts = new int[_rows * _columns];
        Add(time, values, days);
    }

    /// <summary>A few columns have one more, so that all of them span the record.</summary>
    public int DaysPerColumn { get; }

    public static byte[] Scale()
    {
        var scale = new Png(1, Shades);
        for (var y = 0; y < Shades; y++)
        {
            scale[0, y] = (byte)(Shades - 1 - y);
        }

        return scale.Encode(Palette);
    }

    /// <summary>A round flux, W/m², that all but the strongest fiftieth of the cells stay within.</summary>
    public double Limit()
    {
        var sizes = new List<float>();
        var stride = _sums.Length > 5000 ? 23 : 1;
        for (var cell = 0; cell < _sums.Length; cell += stride)
        {
            if (_counts[cell] > 0)
            {
                sizes.Add(Math.Abs(_sums[cell] / _counts[cell]));
            }
        }

        sizes.Sort();
        return 10 * Math.Max(1, Math.Ceiling(sizes.ElementAtOrDefault(sizes.Count * 49 / 50) / 10));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public byte[] Image(double limit)
    {
        var image = new Png(_columns, _rows);
        var shadesPerWatt = (float)(Shades / (2 * limit));
        for (var x = 0; x < _columns; x++)
        {
            for (var row = 0; row < _rows; row++)
            {
                var cell = x * _rows + row;
                var shade = (int)(Shades / 2f + shadesPerWatt * _sums[cell] / _counts[cell]);
                image[x, _rows - 1 - row] = (byte)(_counts[cell] == 0 ? Shades : Math.Clamp(shade, 0, Shades - 1));
            }
        }

        return image.Encode(Palette);
    }

    // A step counts where its middle lies.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(TimeAxis time, double[] values, int days)
    {
        var step = time.Step.Ticks;
        var rowsPerTick = (double)_rows / TimeSpan.TicksPerDay;
        var tick = time.Start.TimeOfDay.Ticks + step / 2;
        var n = 0;
        for (var day = 0L; day < days; day++, tick -= TimeSpan.TicksPerDay)
        {
            var firstCell = (int)(day * _columns / days) * _rows;
            for (; n < values.Length && tick < TimeSpan.TicksPerDay; n++, tick += step)
            {
                if (double.IsFinite(values[n]))
                {
                    var cell = firstCell + (int)(tick * rowsPerTick);
                    _sums[cell] += (float)values[n];
                    _counts[cell]++;
                }
            }
        }
    }
}
