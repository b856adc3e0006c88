namespace SoilHeat.Hpc.Archives;

/// <summary>Something that was assumed, repaired or found doubtful.</summary>
/// <param name="IsWarning">True when the result may be wrong unless the user acts.</param>
/// <param name="Text">What happened, and the setting that changes it.</param>
public sealed record Note(bool IsWarning, string Text);

/// <summary>Notes in the order made, each once.</summary>
internal sealed class Notes : List<Note>
{
    public void Say(string text) => AddOnce(new(false, text));

    public void Warn(string text) => AddOnce(new(true, text));

    public void AddOnce(Note note)
    {
        if (!Contains(note))
        {
            Add(note);
        }
    }
}
