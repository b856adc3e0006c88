namespace SoilHeat.Hpc.Archives.Settings;

/// <summary>The names that a setting chooses from, such as those of the methods.</summary>
internal sealed class NameList(IReadOnlyList<string> known)
{
    public const string Everything = "all";

    /// <summary>The names in a list with commas, spelt as they are known; or only <see cref="Everything"/>.</summary>
    /// <exception cref="FormatException">The list is empty, or a name is not known.</exception>
    public string[] Parse(string text)
    {
        string[] names = [.. Setting.Split(text).Select(word => word.ToLowerInvariant().Replace('_', '-')).Distinct()];
        var unknown = names.Length == 0 ? "" : Array.Find(names, name => name != Everything && !known.Contains(name));
        if (unknown is not null)
        {
            throw new FormatException($"must be all, or from {this}.{Wording.Suggest(unknown, known)}");
        }

        return names.Contains(Everything) ? [Everything] : names;
    }

    public override string ToString() => string.Join(", ", known);
}
