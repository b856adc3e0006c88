namespace SoilHeat.Hpc;

/// <summary>A depth's place between two of a rising list of depths. Beyond the list, the nearest value holds.</summary>
/// <param name="Upper">Position in the list of the depth above.</param>
/// <param name="Lower">That of the depth below.</param>
/// <param name="Share">How far down from the one to the other, from 0 to 1.</param>
internal readonly record struct Between(int Upper, int Lower, double Share)
{
    public static Between Of(double depth, ReadOnlySpan<double> depths)
    {
        var lower = 0;
        while (lower < depths.Length - 1 && depths[lower] < depth)
        {
            lower++;
        }

        if (lower == 0 || depths[lower] <= depth)
        {
            return new(lower, lower, 0);
        }

        var upper = lower - 1;
        return new(upper, lower, (depth - depths[upper]) / (depths[lower] - depths[upper]));
    }

    public double Mix(double upper, double lower) => upper + Share * (lower - upper);

    public double In(ReadOnlySpan<double> values) => Mix(values[Upper], values[Lower]);
}
