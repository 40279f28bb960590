namespace VirtualClock.Schedules;

/// <summary>A rule that fires at wall-clock times. This is the one place where those meet the daylight-saving policy.</summary>
/// <param name="zone">The zone of the wall clock.</param>
/// <param name="changes">What happens to a time that is missing or repeated.</param>
internal abstract class WallMatcher(Zone zone, ClockChanges changes) : Matcher(zone)
{
    // No offset is this large, so an instant is never this far from its wall-clock reading.
    private const long Slack = 15 * Tick.Hour;

    /// <param name="zone">The zone of the wall clock.</param>
    /// <param name="policy">What happens to a time that is missing or repeated.</param>
    /// <param name="repeating">Whether the rule goes through the day, and so fires in both passes of a repeated hour.</param>
    protected WallMatcher(Zone zone, DstPolicy policy, bool repeating)
        : this(zone, ClockChanges.Of(policy, repeating))
    {
    }

    public sealed override long Next(long from, long to, ref Cursor cursor)
    {
        ref var span = ref cursor.Span;
        while (true)
        {
            if (!span.Contains(from))
                span = Zone.SpanAt(from);
            var wall = from + span.Offset;
            if (span.Before < span.Offset ? changes.Missing == MissingTime.AtGapEnd : !changes.BothPasses)
                wall = span.FirstWall(from);
            else if (changes.Missing == MissingTime.ByOldOffset && Carried(span, from) is { } carried)
                return carried;
            wall = NextWall(Math.Max(wall, 0), to + Slack, ref cursor);
            var next = Math.Max(wall - span.Offset, span.Start);
            if (next < span.End && wall < Tick.End)
                return next;
            // Near the end of an interval, the next one may go back to readings that were already passed.
            from = span.End - from <= 2 * Slack ? span.End : Math.Max(span.End, wall - Slack);
            if (from >= to)
                return Tick.Never;
        }
    }

    /// <summary>The rule's first reading among those that a span's start skips or repeats, and how often it fires for that.</summary>
    public (long Reading, int Firings)? InChange(ZoneSpan span)
    {
        var (end, cursor) = (span.Start + Math.Max(span.Before, span.Offset), default(Cursor));
        var reading = NextWall(span.Start + Math.Min(span.Before, span.Offset), end, ref cursor);
        var firings = span.Before < span.Offset ? (changes.Missing == MissingTime.Skipped ? 0 : 1) : changes.BothPasses ? 2 : 1;
        return reading >= end ? null : (reading, firings);
    }

    /// <summary>The first wall-clock firing at or after a reading. It may return <see cref="Tick.Never"/> past the limit.</summary>
    protected abstract long NextWall(long wall, long limit, ref Cursor cursor);

    // The rule's first reading in the gap before a span, as the old offset has it, unless that has passed.
    private long? Carried(ZoneSpan span, long from) =>
        from - span.Start < span.Offset - span.Before && InChange(span) is var (reading, _) && reading - span.Before >= from
            ? reading - span.Before
            : null;
}
