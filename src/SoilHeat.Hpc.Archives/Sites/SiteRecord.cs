namespace SoilHeat.Hpc.Archives.Sites;

/// <summary>A site's screened record: what methods and sweeps work on.</summary>
/// <param name="Time">The steps of the whole record.</param>
/// <param name="Roles">The roles whose columns were read.</param>
/// <param name="Periods">Stretches with one set of settings each, which together cover the record.</param>
internal sealed record SiteRecord(TimeAxis Time, Role[] Roles, SiteData[] Periods)
{
    /// <summary>One series over all periods, NaN where a period lacks it.</summary>
    public double[] Joined(Func<SiteData, double[]?> seriesOf)
    {
        if (Periods is [var only] && seriesOf(only) is { } series)
        {
            return series;
        }

        var whole = GC.AllocateUninitializedArray<double>(Time.Count);
        Array.Fill(whole, double.NaN);
        foreach (var period in Periods)
        {
            seriesOf(period)?.CopyTo(whole, period.Offset);
        }

        return whole;
    }
}
