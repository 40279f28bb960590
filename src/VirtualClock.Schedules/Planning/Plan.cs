namespace VirtualClock.Schedules;

/// <summary>
/// The result of <see cref="Planner.Plan"/>. As a schedule, it has the placed occurrences at their planned starts.
/// Immutable and thread-safe.
/// </summary>
public sealed class Plan : ISchedule
{
    private readonly PlannedOccurrence[] _placed;
    private readonly Lazy<Dictionary<string, PlannedOccurrence[]>> _byId;

    internal Plan(
        IReadOnlyList<VirtualDate> entries,
        DateTimeOffset from,
        DateTimeOffset to,
        List<PlannedOccurrence> placed,
        List<PlannedOccurrence> rejected)
    {
        (From, To, _placed) = (from, to, Sort(placed));
        (Placed, Rejected) = (_placed.AsReadOnly(), Sort(rejected).AsReadOnly());
        _byId = new(() =>
        {
            var groups = _placed.ToLookup(planned => planned.Entry.Id);
            return entries.ToDictionary(entry => entry.Id, entry => groups[entry.Id].ToArray());
        });
    }

    /// <summary>The start of the window that was planned.</summary>
    public DateTimeOffset From { get; }

    /// <summary>The end of the window that was planned.</summary>
    public DateTimeOffset To { get; }

    /// <summary>What got a place, with reasons, in the order of <see cref="Occurrences"/>.</summary>
    public IReadOnlyList<PlannedOccurrence> Placed { get; }

    /// <summary>What got no place, with reasons, sorted by the start that it asked for, then due time, then id.</summary>
    public IReadOnlyList<PlannedOccurrence> Rejected { get; }

    /// <summary>Whether a placed occurrence of an entry has started and not yet finished. What takes no time is never running.</summary>
    /// <exception cref="ArgumentException">No entry of the plan has that id.</exception>
    public bool IsRunning(string id, DateTimeOffset time)
    {
        ArgumentNullException.ThrowIfNull(id);
        if (!_byId.Value.TryGetValue(id, out var runs))
        {
            var advice = Spelling.Nearest(id, _byId.Value.Keys) is { } near ? $"did you mean '{near}'?" : "pass the id of a planned entry";
            throw new ArgumentException($"the plan has no entry '{id}'; {advice}", nameof(id));
        }

        // All runs of an entry are equally long, so the last to start is the last to finish.
        return CountBefore(runs, time.UtcTicks + 1) is > 0 and var started && time.UtcTicks < runs[started - 1].Finish;
    }

    /// <inheritdoc/>
    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to)
    {
        Schedule.CheckWindow(from, to);
        var first = CountBefore(_placed, from.UtcTicks);
        return _placed.Skip(first).Take(CountBefore(_placed, to.UtcTicks) - first).Select(planned => planned.Occurrence);
    }

    /// <inheritdoc/>
    public Occurrence? Next(DateTimeOffset after) => _placed.ElementAtOrDefault(CountBefore(_placed, after.UtcTicks + 1))?.Occurrence;

    /// <inheritdoc/>
    public Occurrence? Previous(DateTimeOffset before) => _placed.ElementAtOrDefault(CountBefore(_placed, before.UtcTicks) - 1)?.Occurrence;

    /// <summary>How many are placed and rejected, and the window.</summary>
    public override string ToString() =>
        $"{English.Number(Placed.Count)} placed and {English.Number(Rejected.Count)} rejected "
        + $"from {TimeText.Readable(From)} to {TimeText.Readable(To)}";

    private static int CountBefore(PlannedOccurrence[] sorted, long time) =>
        Sorted.CountWhile(sorted, time, static (planned, time) => planned.Start < time);

    // Sorting plain starts first touches no object; only runs that tie need the full comparison.
    private static PlannedOccurrence[] Sort(List<PlannedOccurrence> unsorted)
    {
        var items = unsorted.ToArray();
        var starts = Array.ConvertAll(items, planned => planned.Start);
        Array.Sort(starts, items);
        for (int first = 0, end = 1; end <= items.Length; end++)
        {
            if (end < items.Length && starts[end] == starts[first])
                continue;
            items.AsSpan(first..end).Sort(PlannedOccurrence.Compare);
            first = end;
        }
        return items;
    }
}
