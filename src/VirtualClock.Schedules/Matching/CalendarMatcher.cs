namespace VirtualClock.Schedules;

/// <summary>What patterns, cron strings, Temporal calendars and date rules compile to: some times of day on some dates.</summary>
internal sealed class CalendarMatcher : WallMatcher
{
    private readonly DaySet _days;
    private readonly TimeSet _matches;
    private readonly TimeSet _fires;
    private readonly long _firstFiring;

    /// <param name="zone">The zone of the wall clock.</param>
    /// <param name="policy">What happens to a time that is missing or repeated.</param>
    /// <param name="days">The dates.</param>
    /// <param name="times">The times of day.</param>
    public CalendarMatcher(Zone zone, DstPolicy policy, DaySet days, in DayTimes times)
        : this(zone, ClockChanges.Of(policy, times.Repeating), days, times)
    {
    }

    public CalendarMatcher(Zone zone, ClockChanges changes, DaySet days, in DayTimes times)
        : base(zone, changes)
    {
        (_days, _matches, _fires) = (days, times.Matches, times.Fires);
        _firstFiring = _fires.IsEmpty ? -1 : _fires.Next(0);
        Pace = _fires.Pace;
    }

    public override long RepeatsFrom => Math.Max(Zone.RepeatsFrom, Tick.OfYear(_days.RepeatsFromYear) + Tick.Day);

    // What fires just after a change of offset is the policy's business, so no run starts there.
    public override long EvenUntil(long firing, ref Cursor cursor)
    {
        var span = cursor.Span;
        if (firing <= span.Start + Math.Abs(span.Offset - span.Before) || firing >= span.End)
            return firing;
        _days.Probe((int)((firing + span.Offset) / Tick.Day), out var untilDay, ref cursor);
        return Math.Min(Math.Min(untilDay, Tick.Days) * Tick.Day - span.Offset, span.End);
    }

    public override bool Probe(long time, out long until, ref Cursor cursor)
    {
        if (!cursor.Span.Contains(time))
            cursor.Span = Zone.SpanAt(time);
        var matches = ProbeWall(time + cursor.Span.Offset, out until, ref cursor);
        until = Math.Min(until - cursor.Span.Offset, cursor.Span.End);
        return matches;
    }

    public override bool MatchesDate(long time) =>
        Zone.ToLocal(time) is >= 0 and < Tick.End and var wall && _days.Contains((int)(wall / Tick.Day));

    public override bool MatchesTime(long time) => _matches.Probe((Zone.ToLocal(time) + Tick.Day) % Tick.Day, out _);

    public override void Fingerprint(List<long> key, long from, long to, ref Cursor cursor)
    {
        Zone.Fingerprint(key, from, to);
        var bits = 1L;
        for (var day = (int)(from / Tick.Day) - 1; day <= to / Tick.Day; day++)
        {
            bits = bits << 1 | (day is >= 0 and < Tick.Days && _days.Probe(day, out _, ref cursor) ? 1L : 0);
            if (bits > 0)
                continue;
            key.Add(bits);
            bits = 1;
        }
        key.Add(bits);
    }

    protected override long NextWall(long wall, long limit, ref Cursor cursor)
    {
        if (_firstFiring < 0)
            return Tick.Never;
        var today = (int)((ulong)wall / Tick.Day);
        var time = _fires.Next(wall - today * Tick.Day);
        var day = _days.Next(time < 0 ? today + 1 : today, (int)((ulong)limit / Tick.Day), ref cursor);
        return day == DaySet.None ? Tick.Never : day * Tick.Day + (day == today ? time : _firstFiring);
    }

    private bool ProbeWall(long wall, out long until, ref Cursor cursor)
    {
        if (wall is < 0 or >= Tick.End || _firstFiring < 0)
        {
            until = wall < 0 ? 0 : Tick.Never;
            return false;
        }
        var day = (int)(wall / Tick.Day);
        var matches = _days.Probe(day, out var untilDay, ref cursor);
        until = untilDay * Tick.Day;
        if (!matches || _matches.IsWholeDay)
            return matches;
        matches = _matches.Probe(wall - day * Tick.Day, out until);
        until += day * Tick.Day;
        return matches;
    }
}
