namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>The items that share one number, such as a depth.</summary>
internal sealed record Level<T>(double Key, List<T> Items)
    where T : class;

/// <summary>
/// Groups and orders a few items by a number. LINQ would do, but for keys that are numbers it is compiled at start-up,
/// which takes longer than a site-year's checks.
/// </summary>
internal static class Levels
{
    /// <summary>From the lowest key up, each with its items in their first order.</summary>
    public static List<Level<T>> Of<T>(IEnumerable<T> items, Func<T, double> keyOf)
        where T : class
    {
        var levels = new List<Level<T>>();
        foreach (var item in items)
        {
            var key = keyOf(item);
            var at = levels.FindLastIndex(level => level.Key < key) + 1;
            if (at == levels.Count || !levels[at].Key.Equals(key))
            {
                levels.Insert(at, new(key, []));
            }

            levels[at].Items.Add(item);
        }

        return levels;
    }

    public static List<T> Ordered<T>(IEnumerable<T> items, Func<T, double> keyOf)
        where T : class => [.. Of(items, keyOf).SelectMany(level => level.Items)];
}
