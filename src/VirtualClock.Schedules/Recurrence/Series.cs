namespace VirtualClock.Schedules;

/// <summary>A rule's readings from its start to the end of its COUNT. It knows no zone. Immutable and thread-safe.</summary>
internal sealed class Series
{
    private const long Uncounted = long.MaxValue;

    private readonly Expansion _expansion;
    private readonly long _start;
    private readonly int _count;

    // Some programs write a huge count for "no end", so it is counted only as far as anyone asks. Threads may race: all find the same.
    private long _last;
    private long _lastsUntil = -1;

    public Series(RecurrenceParts parts, CalendarTime start)
    {
        var cursor = default(Cursor);
        parts = parts.Complete(start);
        (_expansion, _start, _count) = (Expansion.Of(parts, start.Ticks), start.Ticks, parts.Count ?? 0);
        var limit = parts.FitsCycle ? Math.Min(start.Ticks + Tick.Cycle, Tick.End) : Tick.End;
        First = _expansion.Next(start.Ticks, limit, ref cursor);
        var most = (long)Tick.Days * (parts.Hours?.Length ?? 24) * (parts.Minutes?.Length ?? 60) * (parts.Seconds?.Length ?? 60);
        _last = First == Tick.Never ? -1 : parts.Count <= most ? Uncounted : Tick.End;
    }

    /// <summary>The first reading, or <see cref="Tick.Never"/>.</summary>
    public long First { get; }

    /// <summary>
    /// The last reading, or -1 if the series is empty. It is <see cref="Tick.End"/> if the series outlasts the calendar, and may be if
    /// the series goes on after <paramref name="horizon"/>.
    /// </summary>
    public long Last(long horizon = Tick.End)
    {
        var last = Volatile.Read(ref _last);
        return last != Uncounted ? last : horizon <= Volatile.Read(ref _lastsUntil) ? Tick.End : Count(horizon);
    }

    /// <summary>The first reading from <paramref name="wall"/> to <paramref name="limit"/>, or <see cref="Tick.Never"/>.</summary>
    public long Next(long wall, long limit, ref Cursor cursor)
    {
        limit = Math.Min(limit, Last(wall));
        var next = wall <= First ? First : wall <= limit ? _expansion.Next(wall, limit, ref cursor) : Tick.Never;
        return next <= limit && next <= Last(next) ? next : Tick.Never;
    }

    /// <summary>Describes a day after the first reading and before the last, such that days with one description are alike.</summary>
    public long ShapeOf(long midnight, ref Cursor cursor) =>
        Next(midnight, midnight + Tick.Day - 1, ref cursor) == Tick.Never ? -1 : _expansion.ShapeOf(midnight);

    // It counts twice as far as it was asked, so that a long listing counts only a few times.
    private long Count(long horizon)
    {
        var limit = Math.Min(horizon + Math.Max(horizon - _start, 366 * Tick.Day), Tick.End);
        var last = Math.Min(_expansion.Nth(_start, _count, limit), Tick.End);
        if (last < Tick.End || limit == Tick.End)
            Volatile.Write(ref _last, last);
        else
            Volatile.Write(ref _lastsUntil, limit);
        return last;
    }
}
