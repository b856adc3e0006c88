using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SoilHeat.Hpc.Archives.Sites;

namespace SoilHeat.Hpc.Archives.Methods;

/// <summary>Keeps what follows from a period's data alone, since a sweep asks for it once per set.</summary>
internal static class PeriodCache
{
    private static readonly ConditionalWeakTable<SiteData, ConcurrentDictionary<object, object>> Kept = [];

    /// <summary>The value under a key, made on first use. It lives as long as the data.</summary>
    public static T Once<TKey, T>(SiteData data, TKey key, Func<SiteData, TKey, T> make)
        where TKey : class
        where T : class
    {
        var values = Kept.GetOrCreateValue(data);
        return (T)(values.TryGetValue(key, out var kept) ? kept : values.GetOrAdd(key, make(data, key)));
    }

    /// <summary>The period's one value of this type.</summary>
    public static T Once<T>(SiteData data, Func<SiteData, T> make)
        where T : class => Once(data, typeof(T), (period, _) => make(period));
}
