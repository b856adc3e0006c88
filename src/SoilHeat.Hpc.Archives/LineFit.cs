using System.Numerics;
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
        var counts = Vector<double>.Zero;
        var sumsX = Vector<double>.Zero;
        var sumsY = Vector<double>.Zero;
        var sumsXX = Vector<double>.Zero;
        var sumsXY = Vector<double>.Zero;
        var sumsYY = Vector<double>.Zero;
        var n = 0;
        for (; n + Vector<double>.Count <= xs.Length; n += Vector<double>.Count)
        {
            var x = new Vector<double>(xs[n..]);
            var y = new Vector<double>(ys[n..]);
            var isKnown = Vector.Equals<double>(x + y, x + y);
            x &= isKnown;
            y &= isKnown;
            counts += isKnown & Vector<double>.One;
            sumsX += x;
            sumsY += y;
            sumsXX += x * x;
            sumsXY += x * y;
            sumsYY += y * y;
        }

        var line = new LineFit(
            Vector.Sum(counts),
            Vector.Sum(sumsX),
            Vector.Sum(sumsY),
            Vector.Sum(sumsXX),
            Vector.Sum(sumsXY),
            Vector.Sum(sumsYY)
        );
        for (; n < xs.Length; n++)
        {
            line += double.IsNaN(xs[n] + ys[n]) ? default : Of(xs[n], ys[n]);
        }

        return line;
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
