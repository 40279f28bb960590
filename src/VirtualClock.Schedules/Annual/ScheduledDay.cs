namespace VirtualClock.Schedules;

/// <summary>One date of an <see cref="AnnualSchedule{T}"/>, with the times of its actions worked out. Immutable and thread-safe.</summary>
/// <typeparam name="T">The type of the payloads.</typeparam>
public sealed class ScheduledDay<T>
{
    private readonly Zone _zone;

    // In the order that breaks ties.
    private readonly List<(DailyAction<T> Action, ActionSeries Series)> _actions;

    internal ScheduledDay(DateOnly date, Zone zone, List<(DailyAction<T> Action, ActionSeries Series)> actions)
    {
        (Date, _zone, _actions) = (date, zone, actions);
        var sorted = actions.OrderBy(each => each.Series.First);
        Actions = [.. sorted.Select(each => new TimedAction<T>(each.Action, zone.At(each.Series.First)))];
    }

    /// <summary>The local date.</summary>
    public DateOnly Date { get; }

    /// <summary>Each action of the date once, at its first time, in time order.</summary>
    public IReadOnlyList<TimedAction<T>> Actions { get; }

    /// <summary>Lazily lists every time of every action in time order, with the repeats interleaved.</summary>
    public IEnumerable<TimedAction<T>> Timeline()
    {
        var queue = new PriorityQueue<int, (long At, int Rank)>(_actions.Select((each, rank) => (rank, (each.Series.First, rank))));
        while (queue.TryDequeue(out var rank, out var next))
        {
            yield return new TimedAction<T>(_actions[rank].Action, _zone.At(next.At));
            if (_actions[rank].Series.Next(next.At + 1) is var repeat and not Tick.Never)
                queue.Enqueue(rank, (repeat, rank));
        }
    }

    /// <summary>The date and its actions: <c>2026-03-02: water 06:00, lights 17:46:12</c>.</summary>
    public override string ToString() => $"{TimeText.Iso(Date)}: "
        + string.Join(", ", Actions.Select(each => $"{each.Action.Name} {TimeText.Clock(TimeOnly.FromDateTime(each.At.DateTime))}"));
}
