namespace SoilHeat.Hpc.Archives.Checks;

/// <summary>What is known of a check without its subject.</summary>
/// <param name="names">
/// In lower case, with hyphens, as --skip-checks takes them. A finding has the first, unless it states another.
/// </param>
internal abstract class Check(string[] names)
{
    public string Name => names[0];

    public string[] Names => names;

    /// <summary>False for one that only reports what reading did.</summary>
    public virtual bool CanBeSkipped => true;

    public static bool IsOn(string name, SiteSettings settings) =>
        !settings.SkipChecks.Contains(name) && settings.SkipChecks is not [Settings.NameList.Everything];
}

/// <summary>Looks at a sensor, a site or a result, and says what it finds. It changes nothing itself.</summary>
internal abstract class Check<TSubject>(params string[] names) : Check(names)
{
    public abstract IEnumerable<Finding> Examine(TSubject subject);
}
