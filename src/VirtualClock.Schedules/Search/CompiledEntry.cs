namespace VirtualClock.Schedules;

/// <summary>An entry's rules as matchers and its limits as ticks, from which searches start. Immutable and thread-safe.</summary>
internal sealed class CompiledEntry
{
    private static readonly TimePattern Always = new();

    // Set if every firing of one rule is an occurrence, so that no search is needed around the rule's own.
    private readonly Matcher? _only;

    /// <param name="entry">The entry.</param>
    /// <param name="literal">Whether due rules fire at every instant that they match, without jitter.</param>
    public CompiledEntry(VirtualDate entry, bool literal = false)
    {
        (Source, Zone, Stamp) = (entry, entry.ResolvedZone, new Stamp(entry.Id, entry.Duration, entry.Flags));
        Due = Compile(entry.Due.Count > 0 ? entry.Due : [Always]);
        if (literal)
            Due = Array.ConvertAll(Due, Matcher (rule) => new LiteralMatcher(rule));
        Omit = Compile(entry.Omit);
        Jitter = literal ? 0 : Tick.Of(entry.Jitter);
        if (entry.On is { } on)
        {
            (Move, End) = (Tick.Of(on.Offset), on.Happens ? Tick.End : 0);
        }
        else
        {
            (Begin, End) = (entry.Begin?.Instant?.UtcTicks ?? 0, entry.End?.Instant?.UtcTicks + 1 ?? Tick.End);
            if ((entry.Begin?.Pattern ?? entry.End?.Pattern) is not null)
                Bounds = Compile([.. ((TimePattern?[])[entry.Begin?.Pattern, entry.End?.Pattern]).OfType<ScheduleRule>()]);
            Obstacles = entry.Shift == Shift.Keep ? [] : Omit;
            Steps = Omit.Length > 0 ? ShiftSteps.Of(entry) : Steps;
        }
        _only = Due.Length == 1 && Obstacles.Length + Bounds.Length == 0 && Move == 0 && Jitter == 0 ? Due[0] : null;
    }

    public VirtualDate Source { get; }

    public Zone Zone { get; }

    public Stamp Stamp { get; }

    public Matcher[] Due { get; }

    public Matcher[] Omit { get; }

    /// <summary>The omit rules that take effect: none if the shift is true or the entry is overridden.</summary>
    public Matcher[] Obstacles { get; } = [];

    /// <summary>Patterns that due times and winners must all match.</summary>
    public Matcher[] Bounds { get; } = [];

    public long Begin { get; }

    /// <summary>Exclusive.</summary>
    public long End { get; }

    public ShiftSteps Steps { get; } = new(0, 0, Zone.Utc);

    /// <summary>The span of an override.</summary>
    public long Move { get; }

    public long Jitter { get; }

    /// <summary>The same entry, firing at every instant that it matches.</summary>
    public CompiledEntry Literal => field ??= new CompiledEntry(Source, literal: true);

    public bool InBounds(long time)
    {
        foreach (var bound in Bounds)
        {
            if (time < Tick.End && !bound.Matches(time))
                return false;
        }
        return time >= Begin && time < End;
    }

    /// <summary>The occurrences in [from, to).</summary>
    /// <param name="from">The first instant.</param>
    /// <param name="to">The instant after the last.</param>
    /// <param name="readAhead">Whether the caller is likely to want many.</param>
    public OccurrenceSource Open(long from, long to, bool readAhead = false)
    {
        if (_only is not null)
            return new RuleSource(this, _only, Math.Max(from, Begin), Math.Min(to, End));
        OccurrenceSource source = Move != 0 || Jitter != 0 ? new DisplacedSource(this, from, to)
            : readAhead ? new BatchedSource(this, new OccurrenceSearch(this, from, to))
            : new OccurrenceSearch(this, from, to);
        return Source.Coalesce ? new CoalescedSource(this, source) : source;
    }

    /// <summary>The instant of the first occurrence in [from, to), or <see cref="Tick.Never"/>.</summary>
    public long First(long from, long to)
    {
        if (_only is null)
            return Open(from, to) is var source && source.MoveNext() ? source.At : Tick.Never;
        var cursor = default(Cursor);
        (from, to) = (Math.Max(from, Begin), Math.Min(to, End));
        return from < to && _only.Next(from, to, ref cursor) is var first && first < to ? first : Tick.Never;
    }

    public Occurrence? Next(long from)
    {
        if (_only is null)
            return Open(from, Tick.End) is var source && source.MoveNext() ? source.Current : null;
        var cursor = default(Cursor);
        var next = from < End ? _only.Next(Math.Max(from, Begin), End, ref cursor) : Tick.Never;
        if (next >= End)
            return null;
        var at = Zone.WithOffset(next, (_only.Zone == Zone && cursor.Span.Contains(next) ? cursor.Span : Zone.SpanAt(next)).Offset);
        return Stamp.On(at, at);
    }

    /// <summary>
    /// Finds the last occurrence with the forward search alone, by widening windows and then halving, so the two cannot disagree.
    /// </summary>
    public Occurrence? Previous(long before)
    {
        var (last, end) = (Tick.Never, Math.Min(before, End + Math.Max(Move, 0) + Jitter));
        for (var width = Tick.Minute; last == Tick.Never; width = Math.Min(width * 8, Tick.Cycle * 4))
        {
            if (end <= Math.Max(Begin + Math.Min(Move, 0), 0))
                return null;
            last = First(Math.Max(end - width, 0), end);
            end = last == Tick.Never ? end - width : end;
        }
        while (First(last + 1, end) is var later and not Tick.Never)
        {
            var middle = later + (end - later) / 2;
            (last, end) = First(middle, end) is var found and not Tick.Never ? (found, end) : (later, middle);
        }
        return new Listing(this, last, last + 1).Last();
    }

    private Matcher[] Compile(IReadOnlyList<ScheduleRule> rules)
    {
        var matchers = rules.Count == 0 ? [] : new Matcher[rules.Count];
        for (var i = 0; i < matchers.Length; i++)
            matchers[i] = rules[i].Compile(Zone, Source.Dst);
        return matchers;
    }
}
