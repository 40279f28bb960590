namespace VirtualClock.Schedules;

/// <summary>
/// The result of <see cref="Planner.Plan"/>. As a schedule, it has the placed occurrences at their planned starts.
/// Immutable and thread-safe.
/// </summary>
public sealed class Plan : ISchedule
{
    private readonly PlannedList _placed;
    private readonly Lazy<Dictionary<string, Decision[]>> _byId;

    internal Plan(IReadOnlyList<VirtualDate> entries, DateTimeOffset from, DateTimeOffset to, Board board)
    {
        var all = new ArraySegment<Decision>(board.Decisions);
        (From, To, _placed) = (from, to, new PlannedList(all[..board.PlacedCount], board.Causes, arePlaced: true));
        Rejected = new PlannedList(all[board.PlacedCount..], board.Causes, arePlaced: false);
        _byId = new(() =>
        {
            var groups = _placed.Decisions(0, _placed.Count).ToLookup(decision => decision.Entry.Id);
            return entries.ToDictionary(entry => entry.Id, entry => groups[entry.Id].ToArray());
        });
    }

    /// <summary>The start of the window that was planned.</summary>
    public DateTimeOffset From { get; }

    /// <summary>The end of the window that was planned.</summary>
    public DateTimeOffset To { get; }

    /// <summary>What got a place, with reasons, in the order of <see cref="Occurrences"/>.</summary>
    public IReadOnlyList<PlannedOccurrence> Placed => _placed;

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
        var started = Sorted.CountWhile<Decision>(runs, time.UtcTicks, static (run, time) => run.Start <= time);
        return started > 0 && time.UtcTicks < runs[started - 1].Finish;
    }

    /// <inheritdoc/>
    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to)
    {
        Schedule.CheckWindow(from, to);
        return _placed.Decisions(_placed.CountBefore(from.UtcTicks), _placed.CountBefore(to.UtcTicks)).Select(each => each.Occurrence);
    }

    /// <inheritdoc/>
    public Occurrence? Next(DateTimeOffset after) => At(_placed.CountBefore(after.UtcTicks + 1));

    /// <inheritdoc/>
    public Occurrence? Previous(DateTimeOffset before) => At(_placed.CountBefore(before.UtcTicks) - 1);

    /// <summary>How many are placed and rejected, and the window.</summary>
    public override string ToString() =>
        $"{English.Number(Placed.Count)} placed and {English.Number(Rejected.Count)} rejected "
        + $"from {TimeText.Readable(From)} to {TimeText.Readable(To)}";

    private Occurrence? At(int index) => index >= 0 && index < _placed.Count ? _placed.DecisionAt(index).Occurrence : null;
}
