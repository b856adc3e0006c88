namespace SoilHeat.Hpc.Archives.Checks.Pairs;

/// <summary>A sensor's step, and the step back that ends it if there is one.</summary>
/// <param name="Start">Its size is that of the whole change.</param>
/// <param name="End">Null for a change that lasts.</param>
internal sealed record Change(Step Start, Step? End = null)
{
    public double Size => Start.Size;

    public Step[] Steps => End is null ? [Start] : [Start, End];

    public Stretch Windows => new(Start.Border, (End ?? Start).Border);

    /// <summary>At how many of its steps the readings jump.</summary>
    public int Jumps => Steps.Count(step => step.Edge.HasJump);

    /// <summary>At how many of its steps the readings jump or break off.</summary>
    public int Breaks => Steps.Count(step => step.Edge.IsBreak);

    /// <summary>The same change as another pair has it; NaN if that pair does not know.</summary>
    public double SeenBy(PairTrack track) => End is null ? track.Steps[Start.Border].Size : track.ShiftOf(Windows);

    /// <summary>How far another pair strays during the change, either way.</summary>
    public double SpreadIn(PairTrack track) => End is null ? Math.Abs(SeenBy(track)) : track.SpreadOf(Windows);
}
