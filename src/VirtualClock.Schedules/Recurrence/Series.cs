namespace VirtualClock.Schedules;

/// <summary>A rule's readings from its start to the end of its COUNT. It knows no zone. Immutable and thread-safe.</summary>
internal sealed class Series
{
    private readonly Expansion _expansion;

    public Series(RecurrenceParts parts, CalendarTime start)
    {
        var cursor = default(Cursor);
        parts = parts.Complete(start);
        _expansion = Expansion.Of(parts, start.Ticks);
        var limit = parts.FitsCycle ? Math.Min(start.Ticks + Tick.Cycle, Tick.End) : Tick.End;
        First = _expansion.Next(start.Ticks, limit, ref cursor);

        // Some programs write a huge count for "no end", which need not be counted out.
        var most = (long)Tick.Days * (parts.Hours?.Length ?? 24) * (parts.Minutes?.Length ?? 60) * (parts.Seconds?.Length ?? 60);
        Last = First == Tick.Never ? -1
            : parts.Count <= most ? Math.Min(_expansion.Nth(start.Ticks, parts.Count.Value), Tick.End)
            : Tick.End;
    }

    /// <summary>The first reading, or <see cref="Tick.Never"/>.</summary>
    public long First { get; }

    /// <summary>The last reading; <see cref="Tick.End"/> if the series outlasts the calendar, and -1 if it is empty.</summary>
    public long Last { get; }

    /// <summary>The first reading from <paramref name="wall"/> to <paramref name="limit"/>, or <see cref="Tick.Never"/>.</summary>
    public long Next(long wall, long limit, ref Cursor cursor)
    {
        limit = Math.Min(limit, Last);
        var next = wall <= First ? First : wall <= limit ? _expansion.Next(wall, limit, ref cursor) : Tick.Never;
        return next <= limit ? next : Tick.Never;
    }

    /// <summary>Describes a day after the first reading and before the last, such that days with one description are alike.</summary>
    public long ShapeOf(long midnight, ref Cursor cursor) =>
        Next(midnight, midnight + Tick.Day - 1, ref cursor) == Tick.Never ? -1 : _expansion.ShapeOf(midnight);
}
