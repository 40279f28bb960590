namespace VirtualClock.Schedules;

/// <summary>When a rule fires for a wall-clock time that a change of offset skips.</summary>
internal enum MissingTime : byte
{
    Skipped,

    /// <summary>02:30 fires at 03:00.</summary>
    AtGapEnd,

    /// <summary>02:30 fires at 03:30, and the rule goes on from there.</summary>
    ByOldOffset,
}

/// <summary>A rule as readings of a wall clock.</summary>
internal interface IWallRule
{
    /// <summary>The first wall-clock firing at or after a reading. It may return <see cref="Tick.Never"/> past the limit.</summary>
    long NextWall(long wall, long limit, ref Cursor cursor);
}

/// <summary>
/// What a rule does when the clocks change: a <see cref="DstPolicy"/> applied to it, or another system's habit. This is the one place
/// where readings become instants.
/// </summary>
/// <param name="Missing">What becomes of a time that is skipped.</param>
/// <param name="BothPasses">Whether a repeated time fires twice, and not just in its first pass.</param>
internal readonly record struct ClockChanges(MissingTime Missing, bool BothPasses)
{
    // No offset is this large, so an instant is never this far from its wall-clock reading.
    private const long Slack = 15 * Tick.Hour;

    /// <param name="policy">The policy.</param>
    /// <param name="repeating">Whether the rule goes through the day.</param>
    public static ClockChanges Of(DstPolicy policy, bool repeating) =>
        policy == DstPolicy.Safe ? new(MissingTime.AtGapEnd, repeating) : new(MissingTime.Skipped, BothPasses: true);

    /// <summary>As <see cref="Matcher.Next"/>. It leaves the span of the firing in the cursor.</summary>
    public long Next<TRule>(ref TRule rule, Zone zone, long from, long to, ref Cursor cursor)
        where TRule : struct, IWallRule
    {
        ref var span = ref cursor.Span;
        while (true)
        {
            if (!span.Contains(from))
                span = zone.SpanAt(from);
            var wall = from + span.Offset;
            if (from - span.Start <= Math.Abs(span.Offset - span.Before))
            {
                if (span.Before < span.Offset ? Missing == MissingTime.AtGapEnd : !BothPasses)
                    wall = span.FirstWall(from);
                else if (Missing == MissingTime.ByOldOffset && Carried(ref rule, span) is var carried && carried >= from)
                    return carried;
            }
            wall = rule.NextWall(Math.Max(wall, 0), to + Slack, ref cursor);
            var next = Math.Max(wall - span.Offset, span.Start);
            if (next < span.End && wall < Tick.End)
                return next;
            // Near the end of an interval, the next one may go back to readings that were already passed.
            var isNear = span.End - from <= 2 * Slack;
            from = isNear ? span.End : Math.Max(span.End, wall - Slack);
            if (from >= to)
                return Tick.Never;
            // Far from every change the reading stands, and need not be searched for again.
            span = zone.SpanAt(from);
            if (!isNear && wall < Tick.End && from - span.Start > 2 * Slack && span.End - from > 2 * Slack)
                return wall - span.Offset;
        }
    }

    /// <summary>The rule's first reading in the gap before a span, as an instant by the old offset; else -1.</summary>
    private static long Carried<TRule>(ref TRule rule, ZoneSpan span)
        where TRule : struct, IWallRule
    {
        var (end, cursor) = (span.Start + span.Offset, default(Cursor));
        return rule.NextWall(span.Start + span.Before, end, ref cursor) is var reading && reading < end ? reading - span.Before : -1;
    }
}
