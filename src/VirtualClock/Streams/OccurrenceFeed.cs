using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// One subscriber's place in a schedule. Told the time, it hands out what is due under the missed policy. It only moves forward, so
/// an early timer or a clock that is set back repeats nothing. Not thread-safe.
/// </summary>
internal sealed class OccurrenceFeed : IDisposable
{
    private readonly ISchedule _schedule;
    private readonly StreamOptions _options;
    private IEnumerator<Occurrence>? _source;
    private Occurrence _head;
    private bool _hasHead;
    private Queue<Occurrence>? _kept;

    public OccurrenceFeed(ISchedule schedule, StreamOptions options, DateTimeOffset now)
    {
        (_schedule, _options) = (schedule, options);
        StartAt(options.ResumeAfter is { } after ? after.UtcTicks + 1 : now.UtcTicks);
    }

    /// <summary>When to ask again, once <see cref="TryTake"/> has said no; null after the last occurrence.</summary>
    public DateTimeOffset? NextAt => Peek() ? _head.At : null;

    public bool TryTake(DateTimeOffset now, out Occurrence occurrence)
    {
        if (_options.Missed == MissedOccurrences.All)
            return TryRead(now, out occurrence);
        _kept ??= [];
        if (_kept.Count == 0 && Peek() && _head.At <= now)
            KeepLatest(now);
        return _kept.TryDequeue(out occurrence);
    }

    public void Dispose()
    {
        _source?.Dispose();
        (_source, _hasHead) = (null, false);
    }

    private void StartAt(long utcTicks)
    {
        Dispose();
        if (utcTicks < DateTimeOffset.MaxValue.UtcTicks)
            _source = _schedule.Occurrences(new DateTimeOffset(utcTicks, TimeSpan.Zero), DateTimeOffset.MaxValue).GetEnumerator();
    }

    // Reads ahead only when asked, so that a failing search does not take the occurrence before it along.
    private bool Peek()
    {
        if (_hasHead || _source is null)
            return _hasHead;
        if (_hasHead = _source.MoveNext())
            _head = _source.Current;
        else
            Dispose();
        return _hasHead;
    }

    private bool TryRead(DateTimeOffset now, out Occurrence occurrence)
    {
        var isDue = Peek() && _head.At <= now;
        occurrence = _head;
        _hasHead &= !isDue;
        return isDue;
    }

    private void KeepLatest(DateTimeOffset now)
    {
        // A long backlog is stepped over, not read, where that is possible: one entry has one id, and so one latest instant.
        if (now - _head.At > _options.Grace)
        {
            if (_options.Missed == MissedOccurrences.None)
                StartAt(now.UtcTicks - _options.Grace.Ticks);
            else if (_schedule is VirtualDate && _schedule.Previous(now) is { } last && last.At > _head.At)
                StartAt(last.At.UtcTicks);
        }
        var latest = new Dictionary<string, List<(long Order, Occurrence Occurrence)>>(StringComparer.Ordinal);
        for (var order = 0L; TryRead(now, out var occurrence); order++)
        {
            if (!latest.TryGetValue(occurrence.Id, out var sameInstant))
                latest[occurrence.Id] = sameInstant = [];
            else if (sameInstant[0].Occurrence.At != occurrence.At)
                sameInstant.Clear();
            sameInstant.Add((order, occurrence));
        }
        foreach (var (_, occurrence) in latest.Values.SelectMany(kept => kept).OrderBy(kept => kept.Order))
            _kept!.Enqueue(occurrence);
    }
}
