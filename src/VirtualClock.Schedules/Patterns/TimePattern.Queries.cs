namespace VirtualClock.Schedules;

// What a pattern can be asked on its own, outside an entry.
public sealed partial record TimePattern
{
    /// <summary>Whether every field matches the time, or just the fields of one part.</summary>
    public bool Matches(DateTimeOffset time, TimePart part = TimePart.Both)
    {
        var wall = OwnZone?.At(time.UtcTicks).Ticks ?? time.Ticks;
        return (part == TimePart.Time || Masks.Days.Contains((int)(wall / Tick.Day)))
            && (part == TimePart.Date || Masks.Times.Matches.Probe(wall % Tick.Day, out _));
    }

    /// <summary>
    /// Whether the two patterns share a value in each field. Negative days and weeks compare as written, so day -1 does not overlap
    /// day 31. <see cref="FirstSharedMatch"/> gives the exact answer.
    /// </summary>
    /// <exception cref="ArgumentException">Both have a predicate in one field, or they have different zones.</exception>
    public bool Overlaps(TimePattern other, TimePart part = TimePart.Both)
    {
        ArgumentNullException.ThrowIfNull(other);
        return PatternAlgebra.Overlap(this, other, part);
    }

    /// <summary>The first instant at or after <paramref name="from"/> that matches, or null. Without a zone, it keeps the offset.</summary>
    public DateTimeOffset? FirstMatch(DateTimeOffset from) => Step(from).Select(time => (DateTimeOffset?)time).FirstOrDefault();

    /// <summary>
    /// The first instant at or after <paramref name="from"/> that matches both patterns, or null. A pattern without a zone is read in
    /// the other's, or else at the offset of <paramref name="from"/>.
    /// </summary>
    public DateTimeOffset? FirstSharedMatch(TimePattern other, DateTimeOffset from)
    {
        ArgumentNullException.ThrowIfNull(other);
        var zone = OwnZone ?? other.ZoneFor(from);
        var both = new CompiledEntry(new VirtualDate(ToString()) { ResolvedZone = zone, Due = [this], Begin = other }, literal: true);
        return both.First(from.UtcTicks, Tick.End) is var first and < Tick.End ? zone.At(first) : null;
    }

    /// <summary>
    /// One matching time near a hint. From the smallest field up, the hint's value stays if it is allowed, and otherwise becomes the
    /// next allowed one, wrapping and carrying. Then the date moves on until it matches. The result can be before the hint.
    /// </summary>
    /// <exception cref="InvalidOperationException">The pattern matches no time at all.</exception>
    public DateTimeOffset Materialize(DateTimeOffset hint) => Materializer.Materialize(this, hint)
        ?? throw new InvalidOperationException($"no time matches the pattern '{this}'; loosen one of its fields");

    /// <summary>
    /// Lazily lists matching times from <paramref name="from"/> on, each the first match at least an interval after the last.
    /// </summary>
    /// <param name="from">The earliest time. Without a zone, the pattern is read at its offset.</param>
    /// <param name="interval">The least distance between two matches; a minute by default.</param>
    /// <param name="every">Keeps only the first match and every n-th after it.</param>
    public IEnumerable<DateTimeOffset> Step(DateTimeOffset from, TimeSpan? interval = null, int every = 1)
    {
        var distance = Tick.Of(interval ?? TimeSpan.FromMinutes(1));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(distance, nameof(interval));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(every);
        return Walk(new LiteralMatcher(Compile(ZoneFor(from), null)));

        IEnumerable<DateTimeOffset> Walk(Matcher matcher)
        {
            var cursor = default(Cursor);
            for (long time = from.UtcTicks, count = 0; time < Tick.End; time += distance, count++)
            {
                time = matcher.Next(time, Tick.End, ref cursor);
                if (time < Tick.End && count % every == 0)
                    yield return matcher.Zone.At(time);
            }
        }
    }

    /// <summary>
    /// Lazily lists patterns with one value in each field that has a list, a range or a predicate. Together they match the same times.
    /// </summary>
    /// <exception cref="InvalidOperationException">A range such as <c>day: 2..-2/2</c> has no such form, as it varies by month.</exception>
    public IEnumerable<TimePattern> Expand() => PatternAlgebra.Expand(this);

    /// <summary>The zone in which the pattern, on its own, reads a time.</summary>
    internal Zone ZoneFor(DateTimeOffset time) => OwnZone ?? Schedules.Zone.Find(TimeText.Iso(time)[^6..]);
}
