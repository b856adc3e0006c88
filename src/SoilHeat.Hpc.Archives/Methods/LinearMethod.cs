namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>A method that is linear in its sensors. All the sets of a sweep are sums of the same few series.</summary>
/// <param name="Name">As <c>--method</c> takes it.</param>
/// <param name="Needs">What can be checked before any file is read.</param>
/// <param name="Definition">Names the terms. A sweep calls it for every set, so it must not loop over steps.</param>
internal sealed record LinearMethod(string Name, Needs Needs, Func<MethodInput, LinearFlux> Definition)
    : Method(Name, Needs)
{
    /// <summary>The terms for the input's settings. The input is left with their flags, notes and settings.</summary>
    public LinearFlux Define(MethodInput input)
    {
        RequireNeeds(input);
        var flux = Definition(input);
        input.Flags.Ahead += flux.Delay;
        return flux;
    }

    protected override double[] Flux(MethodInput input) => Define(input).Compute(input.NewStore());
}
