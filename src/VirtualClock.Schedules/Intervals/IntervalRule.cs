namespace VirtualClock.Schedules;

/// <summary>
/// The instants at the Unix epoch + n x <see cref="Every"/> + <see cref="Phase"/>. It counts elapsed time, so zones and daylight saving
/// play no part. It matches those instants only, also as an omit rule.
/// </summary>
public sealed record IntervalRule : ScheduleRule
{
    /// <summary>Creates the rule.</summary>
    /// <param name="every">The distance between two instants.</param>
    /// <param name="phase">How far all are moved.</param>
    /// <exception cref="ArgumentException"><paramref name="every"/> is not positive.</exception>
    public IntervalRule(TimeSpan every, TimeSpan phase = default)
    {
        if (every <= TimeSpan.Zero)
            throw new ArgumentException($"every {TimeText.Span(every)} is not positive; write a span such as 15m", nameof(every));
        (Every, Phase) = (every, phase);
    }

    /// <summary>The distance between two instants.</summary>
    public TimeSpan Every { get; }

    /// <summary>How far all instants are moved.</summary>
    public TimeSpan Phase { get; }

    internal override IEnumerable<(string Key, string Text)> Keys => Phase == TimeSpan.Zero
        ? [("every", TimeText.Span(Every))]
        : [("every", TimeText.Span(Every)), ("phase", TimeText.Span(Phase))];

    /// <inheritdoc/>
    public override string Describe() =>
        $"every {TimeText.Span(Every)}" + (Phase == TimeSpan.Zero ? "" : $" with a phase of {TimeText.Span(Phase)}");

    internal override Matcher Compile(Zone zone, DstPolicy? policy) => new IntervalMatcher(
        zone, Every.Ticks, (long)((((Int128)DateTime.UnixEpoch.Ticks + Phase.Ticks) % Every.Ticks + Every.Ticks) % Every.Ticks));

    private sealed class IntervalMatcher(Zone zone, long period, long first) : Matcher(zone)
    {
        public override long RepeatsFrom => Tick.Cycle % period == 0 ? 0 : Tick.Never;

        public override long Next(long from, long to, ref Cursor cursor)
        {
            var wait = (first - from) % period;
            return from + Math.Min(wait < 0 ? wait + period : wait, Tick.Never - from);
        }

        public override void Fingerprint(List<long> key, long from, long to, ref Cursor cursor) =>
            key.Add(Math.Min(Next(from, to, ref cursor), to) - from);
    }
}
