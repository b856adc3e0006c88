namespace SoilHeat.Hpc.Testing;

/// <summary>The textbook daily wave in uniform soil, per kelvin of amplitude at the surface.</summary>
internal static class ExactWave
{
    public const double Diffusivity = 4e-7;
    public const double Conductivity = 0.9;
    public const double Capacity = Conductivity / Diffusivity;
    public const double Omega = Math.Tau / 86400;

    public static readonly TimeSpan Step = TimeSpan.FromMinutes(30);
    public static readonly double Damping = Math.Sqrt(2 * Diffusivity / Omega);

    public static double Shape(double depth, double time) =>
        Math.Exp(-depth / Damping) * Math.Sin(Omega * time - depth / Damping);

    public static double Rate(double depth, double time) => Omega * Shape(depth, time + 21600);

    /// <summary>Fourier's law, differentiated by hand.</summary>
    public static double Flux(double depth, double time) =>
        Conductivity / Damping * (Shape(depth, time) + Shape(depth, time + 21600));
}
