using System.Numerics;

namespace SoilHeat.Hpc;

/// <summary>A depth's place between two of a rising list of depths. Beyond the list, the nearest value holds.</summary>
internal readonly record struct Between(int Upper, int Lower, double Share)
{
    public static Between Of(double depth, ReadOnlySpan<double> depths)
    {
        var lower = 0;
        while (lower < depths.Length - 1 && depths[lower] < depth)
        {
            lower++;
        }

        return lower == 0 || depths[lower] <= depth
            ? new(lower, lower, 0)
            : new(lower - 1, lower, (depth - depths[lower - 1]) / (depths[lower] - depths[lower - 1]));
    }

    public double Mix(double upper, double lower) => upper + Share * (lower - upper);

    public double In(ReadOnlySpan<double> values) => Mix(values[Upper], values[Lower]);

    public Vector<double> In(Vector<double>[] values) => values[Upper] + Share * (values[Lower] - values[Upper]);
}
