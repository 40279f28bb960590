namespace VirtualClock.Schedules;

/// <summary>How one occurrence turned out, over all its copies.</summary>
/// <param name="DueAt">Its due time.</param>
/// <param name="Finish">When the last copy finishes, or <see cref="Tick.Never"/> if any was rejected.</param>
internal readonly record struct Outcome(long DueAt, long Finish);

/// <summary>The outcomes of one entry, for the entries that depend on it.</summary>
internal sealed class EntryRuns
{
    private readonly Outcome[] _outcomes;

    public EntryRuns(List<Outcome> outcomes)
    {
        _outcomes = [.. outcomes];
        Array.Sort(_outcomes, static (a, b) => a.DueAt.CompareTo(b.DueAt));
    }

    /// <summary>The one to wait for: the latest so far on that local day, else the first later that day, else the latest before.</summary>
    public Outcome? AwaitedBy(long due, Zone zone)
    {
        var later = Sorted.CountWhile(_outcomes, due, static (outcome, due) => outcome.DueAt <= due);
        var earlier = later > 0 ? _outcomes[later - 1] : (Outcome?)null;
        if (earlier is { } latest && IsSameDay(latest))
            return latest;
        return later < _outcomes.Length && IsSameDay(_outcomes[later]) ? _outcomes[later] : earlier;

        bool IsSameDay(Outcome outcome) => zone.ToLocal(outcome.DueAt) / Tick.Day == zone.ToLocal(due) / Tick.Day;
    }
}
