namespace VirtualClock.Schedules;

// What an entry can be asked. Its properties are in VirtualDate.cs.
public sealed partial record VirtualDate
{
    private Derived<CompiledEntry> _compiled;

    internal CompiledEntry Compiled => _compiled.Get(this, static entry => new CompiledEntry(entry));

    /// <inheritdoc/>
    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to)
    {
        Schedule.CheckWindow(from, to);
        return new Listing(Compiled, from.UtcTicks, to.UtcTicks);
    }

    /// <inheritdoc/>
    public Occurrence? Next(DateTimeOffset after) => Compiled.Next(after.UtcTicks + 1);

    /// <inheritdoc/>
    public Occurrence? Previous(DateTimeOffset before) => Compiled.Previous(before.UtcTicks);

    /// <summary>
    /// Whether a time is itself due, and what becomes of it. It matches literally, so <c>hour: 10</c> is on from 10:00 to 10:59.
    /// With <see cref="On"/> set, that alone decides.
    /// </summary>
    /// <param name="time">The time to ask about.</param>
    /// <param name="maxShifts">Replaces <see cref="MaxShifts"/> for this call.</param>
    /// <param name="maxShift">Replaces <see cref="MaxShift"/> for this call.</param>
    public Verdict Check(DateTimeOffset time, int? maxShifts = null, TimeSpan? maxShift = null) => maxShifts is null && maxShift is null
        ? Judge.Check(Compiled, time.UtcTicks)
        : (this with { MaxShifts = maxShifts ?? MaxShifts, MaxShift = maxShift ?? MaxShift }).Check(time);

    /// <summary>Checks the time that a pattern materializes to near a hint. A pattern without a zone is read in the entry's.</summary>
    /// <param name="pattern">The pattern to materialize.</param>
    /// <param name="hint">Supplies the fields that the pattern leaves open.</param>
    /// <param name="maxShifts">Replaces <see cref="MaxShifts"/> for this call.</param>
    /// <param name="maxShift">Replaces <see cref="MaxShift"/> for this call.</param>
    /// <exception cref="InvalidOperationException">The pattern matches no time at all.</exception>
    public Verdict Check(TimePattern pattern, DateTimeOffset hint, int? maxShifts = null, TimeSpan? maxShift = null)
    {
        ArgumentNullException.ThrowIfNull(pattern);
        return Check((pattern with { OwnZone = pattern.OwnZone ?? ResolvedZone }).Materialize(hint), maxShifts, maxShift);
    }

    /// <summary>When something due at this time happens, with the zone's offset; null if it is not due or is omitted.</summary>
    public DateTimeOffset? Resolve(DateTimeOffset time) =>
        Check(time) is { Kind: VerdictKind.On or VerdictKind.Shifted } verdict
            ? ResolvedZone.At(time.UtcTicks + verdict.Offset.Ticks)
            : null;

    /// <summary>Whether the time is on, or something was shifted or moved to it. This holds for every occurrence.</summary>
    public bool IsOn(DateTimeOffset time) => Judge.IsOn(Compiled, time.UtcTicks);

    /// <summary>Whether a due rule matches the time, or one part of it. Bounds and omit rules play no part.</summary>
    public bool IsDue(DateTimeOffset time, TimePart part = TimePart.Both) => Judge.Match(Compiled.Due, time.UtcTicks, part) >= 0;

    /// <summary>Whether an omit rule matches the time, or one part of it, whether it is due or not.</summary>
    public bool IsOmitted(DateTimeOffset time, TimePart part = TimePart.Both) => Judge.Match(Compiled.Omit, time.UtcTicks, part) >= 0;

    /// <summary>Why the time is on, omitted, shifted or not due: the rules that matched, and each attempt of a shift.</summary>
    public Explanation Explain(DateTimeOffset time) => new(this, time);

    /// <summary>The schedule in English.</summary>
    public string Describe() => EntryWords.Describe(this);

    /// <summary>The id and the description.</summary>
    public override string ToString() => $"{Id}: {Describe()}";
}
