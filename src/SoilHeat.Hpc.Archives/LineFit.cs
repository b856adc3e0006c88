using System.Runtime.CompilerServices;

namespace SoilHeat.Hpc.Archives;

/// <summary>The least-squares line of y on x, from the sums of 1, x, y, x², xy and y².</summary>
internal readonly record struct LineFit(double Count, double X, double Y, double XX, double XY, double YY)
{
    public double MeanX => X / Count;

    public double MeanY => Y / Count;

    /// <summary>Σ(x − mean x)².</summary>
    public double ScatterX => XX - X * MeanX;

    /// <summary>Σ(y − mean y)².</summary>
    public double ScatterY => YY - Y * MeanY;

    /// <summary>Σ(x − mean x)(y − mean y).</summary>
    public double ScatterXY => XY - X * MeanY;

    public double Slope => ScatterXY / ScatterX;

    public double Intercept => MeanY - Slope * MeanX;

    public double Correlation => ScatterXY / Math.Sqrt(ScatterX * ScatterY);

    public double RSquared => Correlation * Correlation;

    public static LineFit operator +(LineFit a, LineFit b) =>
        new(a.Count + b.Count, a.X + b.X, a.Y + b.Y, a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    public double At(double x) => Intercept + Slope * x;

    public static LineFit Of(double x, double y) => new(1, x, y, x * x, x * y, y * y);

    /// <summary>Over the steps at which both are present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LineFit Of(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys)
    {
        var count = 0.0;
        var sumX = 0.0;
        var sumY = 0.0;
        var sumXX = 0.0;
        var sumXY = 0.0;
        var sumYY = 0.0;
        for (var n = 0; n < xs.Length; n++)
        {
            var x = xs[n];
            var y = ys[n];
            if (!double.IsNaN(x + y))
            {
                count++;
                sumX += x;
                sumY += y;
                sumXX += x * x;
                sumXY += x * y;
                sumYY += y * y;
            }
        }

        return new(count, sumX, sumY, sumXX, sumXY, sumYY);
    }

    /// <summary>The least-squares fit z = constant + a·x + b·y, given Σz, Σxz and Σyz over the same points.</summary>
    public (double Constant, double A, double B) Plane(double z, double xz, double yz)
    {
        var scatterXZ = xz - z * MeanX;
        var scatterYZ = yz - z * MeanY;
        var determinant = ScatterX * ScatterY - ScatterXY * ScatterXY;
        var a = (scatterXZ * ScatterY - scatterYZ * ScatterXY) / determinant;
        var b = (scatterYZ * ScatterX - scatterXZ * ScatterXY) / determinant;
        return (z / Count - a * MeanX - b * MeanY, a, b);
    }
}
