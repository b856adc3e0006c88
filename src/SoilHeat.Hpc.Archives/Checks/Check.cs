namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>What is known of a check without its subject.</summary>
/// <param name="name">In lower case, with hyphens, as --skip-checks takes it.</param>
internal abstract class Check(string name)
{
    public string Name => name;

    /// <summary>False for one that only reports what reading did.</summary>
    public virtual bool CanBeSkipped => true;

    public static bool IsOn(string name, SiteSettings settings) =>
        !settings.SkipChecks.Contains(name) && settings.SkipChecks is not [Settings.NameList.Everything];
}

/// <summary>Looks at a sensor, a site or a result, and says what it finds. It changes nothing itself.</summary>
internal abstract class Check<TSubject>(string name) : Check(name)
{
    public abstract IEnumerable<Finding> Examine(TSubject subject);
}
