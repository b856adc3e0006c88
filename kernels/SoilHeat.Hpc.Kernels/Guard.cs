using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SoilHeat.Hpc.Kernels;

/// <summary>
/// Argument checks whose message gives the name, the value, the unit and the valid range. NaN fails them.
/// </summary>
internal static class Guard
{
    public static double Positive(double value, string unit, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value > 0 && double.IsFinite(value))
        {
            return value;
        }

        throw Refuse(name, value, unit, "finite and above 0");
    }

    public static double AtLeast(
        double value,
        double low,
        string unit,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        if (value >= low && double.IsFinite(value))
        {
            return value;
        }

        throw Refuse(name, value, unit, Invariant($"finite and at least {low}"));
    }

    public static double Within(
        double value,
        double low,
        double high,
        string unit,
        [CallerArgumentExpression(nameof(value))] string name = ""
    )
    {
        if (value >= low && value <= high)
        {
            return value;
        }

        throw Refuse(name, value, unit, Invariant($"from {low:G6} to {high:G6}"));
    }

    public static double Finite(double value, string unit, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (double.IsFinite(value))
        {
            return value;
        }

        throw Refuse(name, value, unit, "finite");
    }

    public static double Seconds(TimeSpan step, [CallerArgumentExpression(nameof(step))] string name = "") =>
        Positive(step.TotalSeconds, "s", name);

    public static void Length<T>(
        ReadOnlySpan<T> values,
        long length,
        [CallerArgumentExpression(nameof(values))] string name = ""
    )
    {
        if (values.Length != length)
        {
            throw new ArgumentException($"{name} has {values.Length} values; it must have {length}.", name);
        }
    }

    public static ArgumentOutOfRangeException Refuse(string name, double value, string unit, string range) =>
        new(name, Invariant($"{name} is {value:G6}{(unit.Length > 0 ? " " : "")}{unit}; it must be {range}."));
}
