using CsCheck;

namespace SoilHeat.Hpc.Kernels.Tests;

public sealed class FilterBlendTests
{
    // The summed error of the response to a pulse bounds the error for any input of magnitude 1.
    [Fact]
    public void A_blend_is_within_tolerance_for_the_worst_input() =>
        Gen.Select(
                Seeded.OneOf(
                    Kernel.Flux,
                    Kernel.FluxOfPoints,
                    Kernel.LookAhead,
                    Kernel.LookAhead,
                    Kernel.LongLookAhead
                ),
                Gen.Int[0, 600],
                Gen.Int[0, 40],
                Gen.Int[3, 11],
                Gen.Int[0, 30]
            )
            .ForAll(300, draw =>
            {
                var (kernel, share, narrowness, digits, pulseAt) = draw;
                var lowest = Case.At(kernel, share / 1000.0, Math.Max(1e-11, Math.Pow(10, -digits)));
                var width = 2 * Math.Pow(10, -narrowness / 10.0);
                var pulse = new double[600];
                pulse[pulseAt] = 1;
                var plans = Plans(lowest, width, 150, pulse.Length);
                var blends = FilterBlend.Of(plans);
                Assert.Equal(Enumerable.Range(0, plans.Length), blends.SelectMany(blend => blend.Positions).Order());
                foreach (var blend in blends.Where(blend => blend.Positions.Length > 1).TakeLast(2))
                {
                    var members = Array.ConvertAll(blend.Members, member => Run(Backend.Simd, member, pulse));
                    foreach (var index in new[] { 0, blend.Positions.Length - 1 })
                    {
                        var miss = Run(Backend.Scalar, plans[blend.Positions[index]], pulse);
                        foreach (var (member, weight) in members.Zip(blend.Weights(index)))
                        {
                            VectorMath.AddScaled(miss, -weight, member);
                        }

                        Near.Equal(0, miss.Sum(Math.Abs), lowest.Tolerance);
                    }
                }
            });

    [Fact]
    public void Ten_thousand_soils_need_fewer_than_two_hundred_filters()
    {
        var blends = FilterBlend.Of(Plans(new Case(Kernel.LookAhead, 0.028, 1e-10), Math.Log(20), 10_000, 1000));
        Assert.InRange(blends.Sum(blend => blend.Members.Length), 1, 200);
    }

    [Fact]
    public void Equal_plans_share_one_member_and_other_kernels_stay_alone()
    {
        var equal = Plans(new Case(Kernel.LookAhead, 0.15, 1e-10), 0, 5, 100);
        var blend = Assert.Single(FilterBlend.Of(equal));
        Assert.Equal(equal[0].Fourier, Assert.Single(blend.Members).Fourier);
        Assert.Equal([1.0], blend.Weights(3));

        var trapezoids = Plans(new Case(Kernel.Trapezoid, 0.3, 1e-10), 0.01, 50, 100);
        Assert.Equal(trapezoids, FilterBlend.Of(trapezoids).Select(alone => Assert.Single(alone.Members)));
    }

    private static FilterPlan[] Plans(Case lowest, double width, int count, int length)
    {
        var plans = new FilterPlan[count];
        for (var i = 0; i < count; i++)
        {
            var test = lowest with { Fourier = lowest.Fourier * Math.Exp(width * i / count) };
            plans[i] = test.Plan(Backend.Simd, length).Filter;
        }

        return plans;
    }

    private static double[] Run(Backend backend, FilterPlan plan, double[] input)
    {
        var output = new double[input.Length];
        backend.Filter([plan], input, output, input.Length, default);
        return output;
    }
}
