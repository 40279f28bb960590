using System.Runtime.CompilerServices;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// One subscriber's place in a schedule. Told the time, it hands out what is due under the missed policy. It only moves forward, so
/// an early timer or a clock that is set back repeats nothing. Times are UTC ticks. Not thread-safe, and not to be copied.
/// </summary>
internal struct OccurrenceFeed
{
    private const long Unread = -1;

    private readonly ISchedule _schedule;
    private readonly StreamOptions _options;
    private IEnumerator<Occurrence>? _source;
    private long _nextAt;
    private Queue<Occurrence>? _kept;

    public OccurrenceFeed(ISchedule schedule, StreamOptions options, long now)
    {
        (_schedule, _options) = (schedule, options);
        StartAt(options.ResumeAfter is { } after ? after.UtcTicks + 1 : now);
    }

    /// <summary>When to ask again, once <see cref="TryTake"/> has said no; <see cref="Tick.Never"/> after the last occurrence.</summary>
    /// <remarks>It reads ahead only when asked, so that a failing search does not take the occurrence before it along.</remarks>
    public long NextAt
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _nextAt != Unread ? _nextAt
            : _nextAt = !_source!.MoveNext() ? Tick.Never : _source is OccurrenceSource ticks ? ticks.At : _source.Current.At.UtcTicks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(long now, out Occurrence occurrence) =>
        _options.Missed == MissedOccurrences.All ? TryRead(now, out occurrence) : TryTakeKept(now, out occurrence);

    public void Close()
    {
        _source?.Dispose();
        (_source, _nextAt) = (null, Tick.Never);
    }

    private void StartAt(long time)
    {
        Close();
        if (time < Tick.End - 1)
            (_source, _nextAt) = (_schedule.Occurrences(Zone.Utc.At(time), DateTimeOffset.MaxValue).GetEnumerator(), Unread);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRead(long now, out Occurrence occurrence)
    {
        if (NextAt > now)
        {
            occurrence = default;
            return false;
        }
        (occurrence, _nextAt) = (_source!.Current, Unread);
        return true;
    }

    private bool TryTakeKept(long now, out Occurrence occurrence)
    {
        _kept ??= [];
        if (_kept.Count == 0 && NextAt <= now)
            KeepLatest(now);
        return _kept.TryDequeue(out occurrence);
    }

    private void KeepLatest(long now)
    {
        // A long backlog is stepped over, not read, where that is possible: one entry has one id, and so one latest instant.
        if (now - _nextAt > _options.Grace.Ticks)
        {
            if (_options.Missed == MissedOccurrences.None)
                StartAt(now - _options.Grace.Ticks);
            else if (_schedule is VirtualDate && _schedule.Previous(Zone.Utc.At(now)) is { } last && last.At.UtcTicks > _nextAt)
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
