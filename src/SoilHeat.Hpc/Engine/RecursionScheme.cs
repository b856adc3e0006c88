using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc;

/// <summary>How the flux above a plate is solved for, step by step.</summary>
public sealed record RecursionScheme
{
    private RecursionScheme(FilterKind kind, double length)
    {
        Kind = kind;
        Length = length;
    }

    /// <summary>
    /// The default: Beck's sequential estimation, which is stable in any soil and amplifies noise less than tenfold.
    /// </summary>
    public static RecursionScheme LookAhead { get; } = new(FilterKind.LookAhead, FilterPlan.DefaultLookAhead);

    /// <summary>
    /// The scheme of Wang and Bou-Zeid (2012), for comparison with the literature. It needs a Fourier number of at
    /// least 0.1615, starts from a flux of 0, and turns noise into an oscillation that never decays.
    /// </summary>
    public static RecursionScheme Trapezoid { get; } = new(FilterKind.Trapezoid, 0);

    internal FilterKind Kind { get; }

    internal double Length { get; }

    /// <summary>A longer look-ahead, which smooths a noisy plate more.</summary>
    /// <param name="length">In units of distance²/diffusivity, from 0.15 (the default) to 2.</param>
    public static RecursionScheme LookAheadOf(double length) =>
        new(FilterKind.LookAhead, Guard.Within(length, FilterPlan.DefaultLookAhead, 2, "× distance²/diffusivity"));
}
