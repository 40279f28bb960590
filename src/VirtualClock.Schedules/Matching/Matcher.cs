namespace VirtualClock.Schedules;

/// <summary>
/// A compiled rule, on UTC ticks. It answers two questions: when it next fires, and whether it matches an instant.
/// By default it matches just the instants at which it fires. Immutable and thread-safe.
/// </summary>
internal abstract class Matcher(Zone zone)
{
    /// <summary>The zone in which the rule is read.</summary>
    public Zone Zone { get; } = zone;

    /// <summary>The instant from which the rule repeats every <see cref="Tick.Cycle"/>, or <see cref="Tick.Never"/>.</summary>
    public virtual long RepeatsFrom => Tick.Never;

    /// <summary>
    /// For a firing that <see cref="Next"/> has just given: lists the next ones before <paramref name="to"/>, as far as they need no
    /// search and call no code of the user's, and gives their number.
    /// </summary>
    public virtual int ListAfter(long firing, long to, Span<long> later, ref Cursor cursor) => 0;

    /// <summary>
    /// The first firing at or after <paramref name="from"/>. If there is none before <paramref name="to"/>, it may give up and return
    /// <see cref="Tick.Never"/>. Both bounds lie within 0 and <see cref="Tick.End"/>.
    /// </summary>
    public abstract long Next(long from, long to, ref Cursor cursor);

    /// <summary>
    /// Whether the rule matches an instant. The answer is the same for every instant before <paramref name="until"/>, which is
    /// later than <paramref name="time"/> but need not be the last such bound: a probe takes constant time.
    /// </summary>
    public virtual bool Probe(long time, out long until, ref Cursor cursor)
    {
        var limit = Math.Min(time + 32 * Tick.Day, Tick.End);
        var next = Next(time, limit, ref cursor);
        until = next == time ? time + 1 : Math.Min(next, limit);
        return next == time;
    }

    /// <summary>Whether the rule matches the instant's date, whatever the time of day.</summary>
    public virtual bool MatchesDate(long time)
    {
        var midnight = Zone.ToLocal(time) / Tick.Day * Tick.Day;
        var (from, to, cursor) = (Math.Max(Zone.ToUtc(midnight), 0), Math.Min(Zone.ToUtc(midnight + Tick.Day), Tick.End), default(Cursor));
        return Next(from, to, ref cursor) < to;
    }

    /// <summary>Whether the rule matches the instant's time of day. A rule whose times vary by date needs the date to match too.</summary>
    public virtual bool MatchesTime(long time) => Matches(time);

    public bool Matches(long time)
    {
        var cursor = default(Cursor);
        return Probe(time, out _, ref cursor);
    }

    /// <summary>
    /// Describes the rule between two UTC midnights, such that it behaves alike in windows with the same description.
    /// <see cref="BarrenPeriods"/> uses this to skip periods like one that gave nothing.
    /// </summary>
    public virtual void Fingerprint(List<long> key, long from, long to, ref Cursor cursor) =>
        key.Add(Next(from, to, ref cursor) < to ? from : -1);
}
