using System.Numerics.Tensors;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>
/// The soil from a depth to the target, as a Fourier number. Where the diffusivity follows the water content, it is
/// conductivity over heat capacity halfway between them, smoothed over six hours.
/// </summary>
internal sealed class SoilBetween
{
    private const double UsualDepthStep = 0.005;

    private readonly double _fourierPerDiffusivity;
    private readonly double _firstRung = 1;
    private readonly int _bottom;
    private readonly int _top;
    private readonly WaterCurve? _height;

    public SoilBetween(MethodInput input, double depth)
    {
        var distance = depth - input.Target;
        _fourierPerDiffusivity = input.Time.Step.TotalSeconds / (distance * distance);
        IsUsualDistance = Math.Abs(Math.IEEERemainder(distance, UsualDepthStep)) < 1e-9;
        if (input.Soil.ConstantDiffusivity() is { } constant)
        {
            LeastDiffusivity = input.Use(constant).Scale;
            return;
        }

        var middle = (depth + input.Target) / 2;
        var soil = new SoilFactors(input);
        var ofConductivity = soil.Conductivity(middle).OfWater;
        var ofCapacity = soil.Capacity(middle).OfWater;
        var conductivity = input.Soil.Conductivity();
        var capacity = input.Soil.Capacity();
        if ((ofConductivity ?? ofCapacity)?.Water is not { } water)
        {
            LeastDiffusivity = conductivity.Scale / capacity.Scale;
            SayRange(input, middle, LeastDiffusivity, LeastDiffusivity);
            return;
        }

        double[] Diffusivity(double[] contents)
        {
            var diffusivity = conductivity.At(contents);
            TensorPrimitives.Divide(diffusivity, capacity.At(contents), diffusivity);
            return diffusivity;
        }

        var jumps = conductivity.JumpsWithin(water);
        var curve = WaterCurve.Tabulated(jumps ? water : water.Smoothed(), Diffusivity);
        var (least, greatest) = VectorMath.Range(curve.Table);
        SayRange(input, middle, least, greatest);
        LeastDiffusivity = least;
        if (double.IsInfinity(_fourierPerDiffusivity))
        {
            return;
        }

        // Such a distance has its rungs at fixed diffusivities. All others share rungs at fixed Fourier numbers.
        _firstRung = IsUsualDistance ? _fourierPerDiffusivity : 1;
        _bottom = Rungs.Below(least * _fourierPerDiffusivity / _firstRung);
        _top = Rungs.Below(greatest * _fourierPerDiffusivity / _firstRung) + 1;
        LeastDiffusivity = _firstRung * Math.Pow(Rungs.Ratio, _bottom) / _fourierPerDiffusivity;
        if (!jumps)
        {
            _height = curve with { Table = Heights(curve.Table) };
            return;
        }

        // Smoothing the water content would leave the jump, so this set smooths its own diffusivity.
        var steps = WaterRecord.SmoothingSteps(input.Time);
        var heights = water.Map(Diffusivity).MeanOver(steps).Map(Heights);
        _height = WaterCurve.Identity(heights, _top - _bottom);
    }

    /// <summary>
    /// A whole number of 5 mm, as stations state their depths. A sweep has few such, so each can have its own series.
    /// </summary>
    public bool IsUsualDistance { get; }

    /// <summary>The least diffusivity at which a response is computed, m²/s.</summary>
    public double LeastDiffusivity { get; }

    /// <summary>The response across this soil, as it is at each step.</summary>
    public Basis Across(Response response) =>
        _height is null
            ? response.At(LeastDiffusivity * _fourierPerDiffusivity)
            : new Ladder(new(response, _firstRung), _bottom, _top, _height);

    private static void SayRange(MethodInput input, double depth, double least, double greatest)
    {
        var range =
            Invariant($"From water content, the diffusivity at {depth:0.###} m ")
            + Invariant($"runs from {least:0.0e0} to {greatest:0.0e0} m²/s.");
        input.Notes.Say(range);
        input.MoistureNotes.Say(range);
    }

    // In rungs above the bottom one.
    private double[] Heights(double[] diffusivity)
    {
        var heights = GC.AllocateUninitializedArray<double>(diffusivity.Length);
        TensorPrimitives.Divide(diffusivity, LeastDiffusivity, heights);
        TensorPrimitives.Log<double>(heights, heights);
        TensorPrimitives.Multiply(heights, 1 / Math.Log(Rungs.Ratio), heights);
        TensorPrimitives.Clamp<double>(heights, 0, _top - _bottom, heights);
        return heights;
    }
}
