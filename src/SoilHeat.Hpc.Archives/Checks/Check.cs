namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>Looks at a sensor, a site or a result, and says what it finds. It changes nothing itself.</summary>
/// <param name="name">In lower case, with hyphens.</param>
internal abstract class Check<TSubject>(string name)
{
    public string Name => name;

    public abstract IEnumerable<Finding> Examine(TSubject subject);
}
