namespace VirtualClock.Schedules;

/// <summary>Fits entries that take time, compete for flags and depend on each other into one timetable.</summary>
public static class Planner
{
    // A plan is held in memory. Past this, an error is kinder than running out of it.
    private const int MostOccurrences = 10_000_000;

    /// <summary>
    /// Places or rejects every occurrence of the entries in [<paramref name="from"/>, <paramref name="to"/>). Fixed entries go first,
    /// then the rest by dependency, priority and id, and a placement is final. The order of <paramref name="entries"/> does not matter.
    /// </summary>
    /// <param name="entries">The entries, with distinct ids.</param>
    /// <param name="from">The start of the window.</param>
    /// <param name="to">The end of the window, by which everything must finish.</param>
    /// <exception cref="ArgumentException">
    /// An id is repeated or unknown, dependencies form a cycle, or the window is reversed or holds over ten million occurrences.
    /// </exception>
    public static Plan Plan(IEnumerable<VirtualDate> entries, DateTimeOffset from, DateTimeOffset to)
    {
        var all = ValueList.Of(entries, nameof(entries));
        Schedule.CheckWindow(from, to);
        var order = new PlanOrder(all);
        if (order.Problems().FirstOrDefault().Message is { } problem)
            throw new ArgumentException(problem, nameof(entries));

        var board = new Board(to.UtcTicks, Count(all, from, to));
        foreach (var (entry, isAwaited) in order.Sequence())
        {
            var (placer, outcomes) = (new EntryPlacer(entry, board), isAwaited ? new List<Outcome>() : null);
            for (var source = entry.Compiled.Open(from.UtcTicks, to.UtcTicks); source.MoveNext();)
            {
                var outcome = placer.Place(source.At, source.DueAt);
                outcomes?.Add(outcome);
            }
            if (outcomes is not null)
                board.Runs[entry.Id] = new EntryRuns(outcomes);
        }
        return new Plan(all, from, to, board);
    }

    private static int Count(IReadOnlyList<VirtualDate> entries, DateTimeOffset from, DateTimeOffset to)
    {
        var count = 0L;
        foreach (var entry in entries)
        {
            for (var source = entry.Compiled.Open(from.UtcTicks, to.UtcTicks); source.MoveNext();)
            {
                if ((count += EntryPlacer.CopiesOf(entry)) > MostOccurrences)
                {
                    throw new ArgumentException(
                        $"with those of '{entry.Id}', the window holds over 10 million occurrences and copies; plan a shorter one",
                        nameof(to));
                }
            }
        }
        return (int)count;
    }
}
