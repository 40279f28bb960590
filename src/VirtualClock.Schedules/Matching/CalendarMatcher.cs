using System.Runtime.CompilerServices;
using static System.Numerics.BitOperations;

namespace VirtualClock.Schedules;

/// <summary>What patterns, cron strings, Temporal calendars and date rules compile to: some times of day on some dates.</summary>
internal sealed class CalendarMatcher : WallMatcher
{
    private readonly DaySet _days;
    private readonly TimeSet _matches;
    private readonly TimeSet _fires;
    private readonly DayEnds _ends;
    private readonly bool _isEmpty;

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
        _isEmpty = _fires.IsEmpty;
        _ends = _isEmpty ? default : _fires.Ends;
    }

    public override long RepeatsFrom => Math.Max(Zone.RepeatsFrom, Tick.OfYear(_days.RepeatsFromYear) + Tick.Day);

    // It turns seconds, minutes, hours and days like the wheels of a counter, at a fraction of the cost of a search for each.
    // What fires next to a change of offset is the business of ClockChanges, so the list ends there.
    public override int ListAfter(long firing, long to, Span<long> later, ref Cursor cursor)
    {
        if (_fires.Fractions is not null || !IsSettled(cursor.Span, firing))
            return 0;
        var (offset, end, count) = (cursor.Span.Offset, Math.Min(cursor.Span.End, to), 0);
        var (today, second) = Math.DivRem((ulong)(firing + offset) / Tick.Second, 86_400);
        var (day, hours) = ((int)today, _fires.Hours & ulong.MaxValue << (int)(second / 3600));
        var minutes = _fires.Minutes & ulong.MaxValue << (int)(second / 60 % 60);
        var seconds = _fires.Seconds & ~1UL << (int)(second % 60);
        if (seconds == 0)
            (minutes, seconds) = (minutes & minutes - 1, _fires.Seconds);
        while (true)
        {
            var hour = day * Tick.Day - offset + TrailingZeroCount(hours) * Tick.Hour;
            for (; minutes != 0; minutes &= minutes - 1, seconds = _fires.Seconds)
            {
                do
                {
                    var next = hour + (uint)(TrailingZeroCount(minutes) * 60 + TrailingZeroCount(seconds)) * Tick.Second;
                    if (next >= end || (uint)count >= (uint)later.Length)
                        return count;
                    later[count++] = next;
                }
                while ((seconds &= seconds - 1) != 0);
            }
            minutes = _fires.Minutes;
            if ((hours &= hours - 1) != 0)
                continue;
            if (!_days.IsPlain || (day = _days.Next(day + 1, Tick.Days, ref cursor)) >= Tick.Days)
                return count;
            hours = _fires.Hours;
            if (day * Tick.Day - offset < end)
                continue;
            if (!TryLeaveSpan(count > 0 ? later[count - 1] : firing, day, ref cursor))
                return count;
            (offset, end) = (cursor.Span.Offset, Math.Min(cursor.Span.End, to));
        }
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

    protected override long NextWall(long wall, long limit, ref Cursor cursor) =>
        _isEmpty ? Tick.Never : _fires.On(_days.Next(_ends.FirstDay(wall), (int)((ulong)limit / Tick.Day), ref cursor), wall, _ends);

    private static bool IsSettled(in ZoneSpan span, long time) =>
        time > span.Start + Math.Abs(span.Offset - span.Before) && time < span.End;

    /// <summary>Moves to the span of a later day, if neither that day nor the last firing is next to a change.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryLeaveSpan(long lastFiring, int day, ref Cursor cursor)
    {
        ref var span = ref cursor.Span;
        if (span.End - lastFiring <= Tick.Day)
            return false;
        span = Zone.SpanAt(day * Tick.Day - span.Offset);
        return IsSettled(span, day * Tick.Day - span.Offset);
    }

    private bool ProbeWall(long wall, out long until, ref Cursor cursor)
    {
        if (wall is < 0 or >= Tick.End || _isEmpty)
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
