namespace VirtualClock.Cli;

/// <summary>How many marks of each <see cref="Fate"/> a lane has in [Start, End).</summary>
internal sealed record Tally(long Start, long End, long[] Counts)
{
    private const long MostCounted = 200_000_000;

    private static readonly int Fates = Enum.GetValues<Fate>().Length;

    public long Total => Counts.Sum();

    /// <summary>Counts marks between successive edges, and leaves out the stretches that have none.</summary>
    public static IEnumerable<Tally> Of(Happening.Source source, long[] edges)
    {
        var (tally, edge, counted) = ((Tally?)null, 0, 0L);
        foreach (var each in source(edges[0], edges[^1]))
        {
            if (tally is null || each.At >= tally.End)
            {
                if (tally is not null)
                    yield return tally;
                while (edges[edge + 1] <= each.At)
                    edge++;
                tally = new Tally(edges[edge], edges[edge + 1], new long[Fates]);
            }
            tally.Counts[(int)each.Fate]++;
            if (++counted > MostCounted)
                throw new ArgumentException("an entry occurs over 200 million times, too often to count; give an earlier --to");
        }
        if (tally is not null)
            yield return tally;
    }
}
