namespace VirtualClock.Schedules;

/// <summary>Adds an override's span and the jitter to what the search finds, and restores the order.</summary>
internal sealed class DisplacedSource(CompiledEntry entry, long from, long to) : OccurrenceSource(entry)
{
    private readonly long _move = entry.Move;
    private readonly Jitter _jitter = new(entry);
    private readonly OccurrenceSearch _search = new(entry, Start(entry, from - entry.Move), to - entry.Move);
    private readonly PriorityQueue<bool, (long At, long DueAt)> _found = new();
    private long _reached = long.MinValue;

    public override bool MoveNext()
    {
        // Jitter only adds, so nothing that is found later can come before the search's position.
        while (_reached != Tick.Never && (!_found.TryPeek(out _, out var first) || _reached <= first.At))
        {
            _reached = _search.MoveNext() ? _search.At + _move : Tick.Never;
            if (_reached != Tick.Never && _reached + _jitter.Of(_search.DueAt) is var at && at >= from && at < to)
                _found.Enqueue(true, (at, _search.DueAt));
        }
        if (!_found.TryDequeue(out _, out var next))
            return false;
        (At, DueAt) = next;
        return true;
    }

    // Jitter stops short of the next due time. So without shifts, any due time before the window hides those before it.
    private static long Start(CompiledEntry entry, long from)
    {
        var dues = new DueTimes(entry);
        for (var width = Tick.Second; width < entry.Jitter && width < Tick.Cycle && entry.Steps.Max == 0; width *= 8)
        {
            if (dues.Next(from - width, from) < from)
                return from - width;
        }
        return from - entry.Jitter;
    }
}
