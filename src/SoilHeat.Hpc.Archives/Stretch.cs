namespace SoilHeat.Hpc.Archives;

/// <summary>Neighbouring steps, from one until just before another.</summary>
internal sealed record Stretch(int From, int To)
{
    public int Length => To - From;

    public static int StepsIn(IEnumerable<Stretch> stretches) => stretches.Sum(stretch => stretch.Length);

    /// <summary>Every run of true.</summary>
    public static List<Stretch> Where(ReadOnlySpan<bool> marks)
    {
        var stretches = new List<Stretch>();
        var from = marks.IndexOf(true);
        while (from >= 0)
        {
            var length = marks[from..].IndexOf(false);
            var to = length < 0 ? marks.Length : from + length;
            stretches.Add(new(from, to));
            var skip = marks[to..].IndexOf(true);
            from = skip < 0 ? -1 : to + skip;
        }

        return stretches;
    }

    public Span<T> Of<T>(T[] values) => values.AsSpan(From, Length);
}
