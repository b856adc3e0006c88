using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>One method's result in one period, and what it rested on.</summary>
/// <param name="Data">The period.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Flux">W/m², NaN where missing.</param>
/// <param name="Quality">Its flags so far.</param>
/// <param name="Used">The numeric settings that it read, by their options' names.</param>
/// <param name="HasReadPlate">Whether it starts from the plate.</param>
/// <param name="SiteFindings">What the checks of the sensors found.</param>
internal sealed record PeriodResult(
    SiteData Data,
    string Method,
    double[] Flux,
    ReadOnlyMemory<Quality> Quality,
    IReadOnlyDictionary<string, double> Used,
    bool HasReadPlate,
    IReadOnlyList<Finding> SiteFindings
)
{
    /// <summary>Whether it comes from soil temperatures, without the plate.</summary>
    public bool IsFromTemperatures { get; init; }

    /// <summary>Whether its method lets noise ring on.</summary>
    public bool MayOscillate { get; init; }

    /// <summary>In metres, of the plate that it read; NaN if it read none.</summary>
    public double PlateDepth => HasReadPlate ? Data.Plate?.DepthWith(Data.Settings) ?? double.NaN : double.NaN;

    /// <summary>Some stretches without the steps that have no result, which no flag can mark.</summary>
    public List<Stretch> WithValues(List<Stretch> stretches)
    {
        var marks = new bool[stretches.Count > 0 ? Flux.Length : 0];
        stretches.ForEach(stretch => stretch.Of(marks).Fill(true));
        Screening.Gaps(Flux.AsSpan(0, marks.Length)).ForEach(gap => gap.Of(marks).Clear());
        return Stretch.Where(marks);
    }
}
