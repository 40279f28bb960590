namespace VirtualClock.Schedules;

/// <summary>A rule that fires at wall-clock times. This is the one place where those meet the daylight-saving policy.</summary>
/// <param name="zone">The zone of the wall clock.</param>
/// <param name="policy">What happens to a time that is missing or repeated.</param>
/// <param name="repeating">Whether the rule goes through the day, and so fires in both passes of a repeated hour.</param>
internal abstract class WallMatcher(Zone zone, DstPolicy policy, bool repeating) : Matcher(zone)
{
    // No offset is this large, so an instant is never this far from its wall-clock reading.
    private const long Slack = 15 * Tick.Hour;

    private readonly bool _keepsMissing = policy == DstPolicy.Safe;
    private readonly bool _skipsSecondPass = policy == DstPolicy.Safe && !repeating;

    public sealed override long Next(long from, long to, ref Cursor cursor)
    {
        ref var span = ref cursor.Span;
        while (true)
        {
            if (!span.Contains(from))
                span = Zone.SpanAt(from);
            var wall = (span.Before < span.Offset ? _keepsMissing : _skipsSecondPass) ? span.FirstWall(from) : from + span.Offset;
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
        return reading >= end ? null : (reading, span.Before < span.Offset ? (_keepsMissing ? 1 : 0) : _skipsSecondPass ? 1 : 2);
    }

    /// <summary>The first wall-clock firing at or after a reading. It may return <see cref="Tick.Never"/> past the limit.</summary>
    protected abstract long NextWall(long wall, long limit, ref Cursor cursor);
}
