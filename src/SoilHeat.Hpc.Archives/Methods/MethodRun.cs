namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>One method's run over a site, and what it rested on.</summary>
/// <param name="Result">Over the whole record.</param>
/// <param name="Inputs">What it asked for, one per period.</param>
internal sealed record MethodRun(MethodResult Result, MethodInput[] Inputs)
{
    public bool HasReadPlate => Array.Exists(Inputs, input => input.HasReadPlate);

    public bool HasReadSurfaceTemperature => Array.Exists(Inputs, input => input.HasReadSurfaceTemperature);

    /// <summary>What this method assumed, fitted or doubts.</summary>
    public IEnumerable<Note> Notes => Inputs.SelectMany(input => input.Notes).Distinct();

    /// <summary>In metres as the summary gives them, for each period that read a plate.</summary>
    public IEnumerable<string> PlateDepths =>
        Inputs
            .Where(input => input.HasReadPlate)
            .Select(input => string.Join(" and ", input.PlateDepths.Select(depth => Invariant($"{depth}"))));

    /// <summary>As the summary gives them, for each period that used one.</summary>
    public IEnumerable<string> Diffusivities => Inputs.Select(DiffusivityOf).OfType<string>();

    private static string? DiffusivityOf(MethodInput input)
    {
        if (input.Used.TryGetValue("diffusivity", out var constant))
        {
            return Invariant($"{constant:0.###e0}");
        }

        return input.MoistureNotes.Count > 0 ? "moisture" : null;
    }
}

/// <summary>Why <c>all</c> left a method out.</summary>
/// <param name="Method">Its name.</param>
/// <param name="Why">The cause and the way out.</param>
/// <param name="IsFailedFit">It would have used a fitted diffusivity, and the fit was refused.</param>
internal sealed record Refusal(string Method, string Why, bool IsFailedFit);
