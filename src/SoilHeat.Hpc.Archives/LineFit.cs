using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives;

/// <summary>The least-squares line of y on x, from sums.</summary>
internal readonly record struct LineFit(double Count, double X, double Y, double XX, double XY, double YY)
{
    public double MeanX => X / Count;

    public double MeanY => Y / Count;

    public double Slope => (XY - X * MeanY) / (XX - X * MeanX);

    public double Intercept => MeanY - Slope * MeanX;

    public double Correlation => (XY - X * MeanY) / Math.Sqrt((XX - X * MeanX) * (YY - Y * MeanY));

    public double RSquared => Correlation * Correlation;

    public static LineFit operator +(LineFit a, LineFit b) =>
        new(a.Count + b.Count, a.X + b.X, a.Y + b.Y, a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    public static LineFit Of(double x, double y) => new(1, x, y, x * x, x * y, y * y);

    /// <summary>The least-squares fit z = constant + a·x + b·y, given Σz, Σxz and Σyz over the same points.</summary>
    public (double Constant, double A, double B) Plane(double z, double xz, double yz)
    {
        var (xx, xy, yy, onX, onY) = (XX - X * MeanX, XY - X * MeanY, YY - Y * MeanY, xz - z * MeanX, yz - z * MeanY);
        var (a, b) = ((onX * yy - onY * xy) / (xx * yy - xy * xy), (onY * xx - onX * xy) / (xx * yy - xy * xy));
        return (z / Count - a * MeanX - b * MeanY, a, b);
    }

    /// <summary>Over the steps at which both are present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LineFit Of(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys)
    {
        double count = 0,
            sumX = 0,
            sumY = 0,
            xx = 0,
            xy = 0,
            yy = 0;
        for (var n = 0; n < xs.Length; n++)
        {
            double x = xs[n],
                y = ys[n];
            if (!double.IsNaN(x + y))
            {
                (count, sumX, sumY, xx, xy, yy) = (count + 1, sumX + x, sumY + y, xx + x * x, xy + x * y, yy + y * y);
            }
        }

        return new(count, sumX, sumY, xx, xy, yy);
    }
}
