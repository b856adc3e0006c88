using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Runs methods over every period of a site.</summary>
internal static class MethodRunner
{
    public static StationResult Run(
        SiteRecord site,
        IReadOnlyList<string> names,
        EngineOptions engine,
        CancellationToken cancellation
    )
    {
        var (result, leftOut) = Attempt(site, names, engine, cancellation);
        return result.Methods.Count > 0
            ? result with
            {
                Notes = [.. result.Notes, .. leftOut.Select(reason => new Note(false, $"Left out {reason}"))],
            }
            : throw new InputException($"No method can run. {string.Join(' ', leftOut)}");
    }

    /// <summary>The methods that can run, and for the others their names and the reason.</summary>
    public static (List<string> Usable, List<string> LeftOut) Try(SiteRecord site, CancellationToken cancellation)
    {
        var (result, leftOut) = Attempt(site, ["all"], EngineOptions.Default, cancellation);
        return ([.. result.Methods.Select(method => method.Method)], leftOut);
    }

    /// <summary>
    /// One result from one input per period. A period in which the sensors were dead is a gap, if another has data.
    /// </summary>
    public static MethodResult Run(SiteRecord site, Method method, MethodInput[] inputs)
    {
        var parts = Array.ConvertAll(inputs, input =>
            IsDead(site, method, input.Data) ? null : InPeriod(site, input.Data, () => method.Run(input))
        );
        return Join(site, method.Name, parts);
    }

    public static bool IsDead(SiteRecord site, Method method, SiteData period) =>
        method.Needs.HasFlag(Needs.PlateDepth)
        && period.Plate is null
        && Array.Exists(site.Periods, other => other.Plate is not null);

    public static MethodResult Join(SiteRecord site, string method, MethodResult?[] parts) =>
        parts is [{ } only]
            ? only
            : new(
                method,
                site.Joined(period => parts[Array.IndexOf(site.Periods, period)]?.Flux),
                [
                    .. parts
                        .Zip(site.Periods)
                        .SelectMany(part => part.First?.Quality ?? new Quality[part.Second.Time.Count]),
                ]
            );

    public static T InPeriod<T>(SiteRecord site, SiteData period, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException failure) when (site.Periods.Length > 1)
        {
            throw new InputException(
                $"From {Wording.Time(period.Time.Start)} until {Wording.Time(period.Time.End)}: {failure.Message}",
                failure
            );
        }
    }

    private static (StationResult Result, List<string> LeftOut) Attempt(
        SiteRecord site,
        IReadOnlyList<string> names,
        EngineOptions engine,
        CancellationToken cancellation
    )
    {
        var (results, notes, leftOut) = (new List<MethodResult>(), new Notes(), new List<Refusal>());
        var outcome = new StationResult(results, notes);
        foreach (var name in names is ["all"] ? MethodCatalog.Names : names)
        {
            try
            {
                var inputs = Array.ConvertAll(site.Periods, period => new MethodInput(
                    period,
                    period.Settings,
                    engine,
                    cancellation
                ));
                results.Add(Run(site, MethodCatalog.Get(name), inputs));
                Array.ForEach(inputs, input => Record(input, outcome, notes));
            }
            catch (InputException lacking)
            {
                leftOut.Add(
                    new(
                        name,
                        names is ["all"]
                            ? lacking.Message
                            : throw new InputException($"{name}: {lacking.Message}", lacking)
                    )
                );
            }
        }

        return (
            outcome,
            [
                .. leftOut
                    .GroupBy(method => method.Why, method => method.Name)
                    .Select(same => $"{string.Join(", ", same)}: {same.Key}"),
            ]
        );
    }

    private static void Record(MethodInput input, StationResult outcome, Notes notes)
    {
        input.Notes.ForEach(notes.AddOnce);
        if (input.Used.TryGetValue("plate-depth", out var depth) && !outcome.PlateDepths.Contains(depth))
        {
            outcome.PlateDepths.Add(depth);
        }

        if (input.Soil.DiffusivityText is { } diffusivity && !outcome.Diffusivities.Contains(diffusivity))
        {
            outcome.Diffusivities.Add(diffusivity);
        }
    }

    private sealed record Refusal(string Name, string Why);
}
