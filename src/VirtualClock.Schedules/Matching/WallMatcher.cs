namespace VirtualClock.Schedules;

/// <summary>A rule that fires at wall-clock times.</summary>
/// <param name="zone">The zone of the wall clock.</param>
/// <param name="changes">What happens to a time that is missing or repeated.</param>
internal abstract class WallMatcher(Zone zone, ClockChanges changes) : Matcher(zone)
{
    /// <param name="zone">The zone of the wall clock.</param>
    /// <param name="policy">What happens to a time that is missing or repeated.</param>
    /// <param name="repeating">Whether the rule goes through the day, and so fires in both passes of a repeated hour.</param>
    protected WallMatcher(Zone zone, DstPolicy policy, bool repeating)
        : this(zone, ClockChanges.Of(policy, repeating))
    {
    }

    public sealed override long Next(long from, long to, ref Cursor cursor)
    {
        var readings = new Readings(this);
        return changes.Next(ref readings, Zone, from, to, ref cursor);
    }

    /// <summary>The rule's first reading among those that a span's start skips or repeats, and how often it fires for that.</summary>
    public (long Reading, int Firings)? InChange(ZoneSpan span)
    {
        var (end, cursor) = (span.Start + Math.Max(span.Before, span.Offset), default(Cursor));
        var reading = NextWall(span.Start + Math.Min(span.Before, span.Offset), end, ref cursor);
        var firings = span.Before < span.Offset ? (changes.Missing == MissingTime.Skipped ? 0 : 1) : changes.BothPasses ? 2 : 1;
        return reading >= end ? null : (reading, firings);
    }

    /// <inheritdoc cref="IWallRule.NextWall"/>
    protected abstract long NextWall(long wall, long limit, ref Cursor cursor);

    private readonly struct Readings(WallMatcher rule) : IWallRule
    {
        public long NextWall(long wall, long limit, ref Cursor cursor) => rule.NextWall(wall, limit, ref cursor);
    }
}
