using SoilHeat.Hpc.Archives.Methods;
using SoilHeat.Hpc.Kernels;

namespace SoilHeat.Hpc.Archives.Sweeps;

/// <summary>Where sets need one response at many Fourier numbers, puts blends of a few in their place.</summary>
internal static class ResponseBlends
{
    // Computing and keeping a member costs about as much as adding it to this many sets.
    private const int SetsPerMember = 150;

    /// <summary>Changes the fluxes' terms, and their values by less than the tolerance.</summary>
    public static void Apply(LinearFlux[] fluxes, double tolerance, TimeAxis time)
    {
        var responses = fluxes
            .SelectMany(flux => flux.Terms)
            .Select(term => term.Basis)
            .OfType<ResponseAt>()
            .Distinct();
        var blends = new Dictionary<ResponseAt, Blend>();
        foreach (var piece in responses.GroupBy(at => (at.Response, at.Response.PieceOf(at.Fourier, time))))
        {
            AddBlends([.. piece], tolerance, time, blends);
        }

        foreach (var terms in fluxes.Select(flux => flux.Terms))
        {
            for (var i = 0; i < terms.Count; i++)
            {
                if (terms[i].Basis is ResponseAt at && blends.TryGetValue(at, out var blend))
                {
                    terms[i] = terms[i] with { Basis = blend };
                }
            }
        }
    }

    // Narrower blends have more members in all, but fewer for each set.
    private static FilterBlend[] Narrowed(FilterBlend blend)
    {
        if (blend.Positions.Length < SetsPerMember)
        {
            return [blend];
        }

        FilterBlend[] halves = [.. blend.Halves().SelectMany(Narrowed)];
        return halves.Sum(Cost) < Cost(blend) ? halves : [blend];
    }

    private static int Cost(FilterBlend blend) => blend.Members.Length * (SetsPerMember + blend.Positions.Length);

    private static void AddBlends(
        ResponseAt[] wanted,
        double tolerance,
        TimeAxis time,
        Dictionary<ResponseAt, Blend> blends
    )
    {
        var response = wanted[0].Response;
        var plans = Array.ConvertAll(wanted, at => response.PlanAt(at.Fourier, tolerance, time));
        foreach (var blend in FilterBlend.Of(plans).SelectMany(Narrowed).Where(blend => blend.Positions.Length > 1))
        {
            Series[] members =
            [
                .. blend.Members.Select(plan => response.At(plan.Fourier) with { Tolerance = plan.Tolerance }),
            ];
            foreach (var (i, position) in blend.Positions.Index())
            {
                blends[wanted[position]] = new(members, blend.Weights(i));
            }
        }
    }
}
