namespace VirtualClock.Schedules;

/// <summary>
/// An iCalendar recurrence rule (RRULE, RFC 5545) with its start, as a due or omit rule. It counts on the wall clock of the entry's zone.
/// It matches the instants at which it fires or, if it starts on a date, whole days.
/// </summary>
/// <remarks>
/// Unless the entry sets <see cref="VirtualDate.Dst"/>, daylight saving is as in iCalendar: a missing time keeps the offset from before
/// its gap, so 02:30 fires at 03:30, and a repeated time fires in its first pass.
/// </remarks>
public sealed record RecurrenceRule : ScheduleRule
{
    private Derived<Series> _series;

    /// <summary>Reads a rule that starts at a time.</summary>
    /// <param name="expression">Such as <c>FREQ=MONTHLY;BYDAY=-1FR;COUNT=12</c>, with or without <c>RRULE:</c>.</param>
    /// <param name="start">
    /// Nothing fires before it, and it supplies what the rule leaves open. It fires only if it fits the rule. Fractions of a second are
    /// dropped. If its kind is <see cref="DateTimeKind.Utc"/>, the rule counts in UTC whatever the entry's zone.
    /// </param>
    /// <exception cref="FormatException">The rule cannot be read. The message names the part.</exception>
    /// <exception cref="ArgumentException">The kind of <paramref name="start"/> is <see cref="DateTimeKind.Local"/>.</exception>
    public RecurrenceRule(string expression, DateTime start)
        : this(expression, CalendarTime.Of(start, nameof(start)))
    {
    }

    /// <summary>Reads a rule for whole days. It fires at the start of each, and ignores BYHOUR, BYMINUTE and BYSECOND.</summary>
    /// <param name="expression">Such as <c>FREQ=YEARLY;BYMONTH=11;BYDAY=4TH</c>, with or without <c>RRULE:</c>.</param>
    /// <param name="start">Nothing fires before it, and it supplies what the rule leaves open. It fires only if it fits the rule.</param>
    /// <exception cref="FormatException">The rule cannot be read. The message names the part.</exception>
    public RecurrenceRule(string expression, DateOnly start)
        : this(expression, CalendarTime.Of(start))
    {
    }

    internal RecurrenceRule(string expression, CalendarTime start)
    {
        ArgumentNullException.ThrowIfNull(expression);
        var at = 0;
        (Expression, Origin, Parts) = (expression, start, RecurrenceParser.Parse(expression, ref at));
    }

    /// <summary>The rule, as it was written.</summary>
    public string Expression { get; }

    /// <summary>The start; midnight for a rule that starts on a date.</summary>
    public DateTime Start => new(Origin.Ticks, Origin.Form == TimeForm.Utc ? DateTimeKind.Utc : DateTimeKind.Unspecified);

    /// <summary>Whether it starts on a date, and so covers whole days.</summary>
    public bool IsAllDay => Origin.IsDate;

    internal CalendarTime Origin { get; }

    internal RecurrenceParts Parts { get; }

    /// <summary>Sorted and distinct.</summary>
    internal ValueList<CalendarTime> Exceptions { get; private init; } = ValueList<CalendarTime>.Empty;

    /// <summary>Moves every time on the wall clock, as RANGE=THISANDFUTURE does. UNTIL and the exceptions apply first.</summary>
    internal TimeSpan Offset
    {
        get;
        init => field = value.Ticks % (IsAllDay ? Tick.Day : Tick.Second) == 0
            ? value
            : throw new ArgumentException(
                $"offset {TimeText.Span(value)} does not fit the start; write whole {(IsAllDay ? "days" : "seconds")}");
    }

    internal Series Series => _series.Get(this, static rule => new Series(rule.Parts, rule.Origin));

    internal override IEnumerable<(string Key, string Text)> Keys =>
    [
        ("rrule", Expression),
        ("start", Origin.ToString()),
        .. Offset != TimeSpan.Zero ? [("offset", TimeText.Span(Offset))] : Array.Empty<(string, string)>(),
    ];

    internal override (string Key, IReadOnlyList<CalendarTime> Times)? TimeList => Exceptions.Count > 0 ? ("except", Exceptions) : null;

    /// <inheritdoc cref="Except(IEnumerable{DateTime})"/>
    public RecurrenceRule Except(params DateTime[] times) => Except((IEnumerable<DateTime>)times);

    /// <summary>
    /// The rule without these times, as with EXDATE. Unlike an omitted time, such a one is not due, so it is never shifted. It still
    /// counts towards COUNT.
    /// </summary>
    /// <param name="times">Wall-clock times or, if their kind is <see cref="DateTimeKind.Utc"/>, instants.</param>
    /// <exception cref="ArgumentException">The kind of a time is <see cref="DateTimeKind.Local"/>.</exception>
    public RecurrenceRule Except(params IEnumerable<DateTime> times)
    {
        ArgumentNullException.ThrowIfNull(times);
        return Without(times.Select(time => CalendarTime.Of(time, nameof(times))));
    }

    /// <inheritdoc cref="Except(IEnumerable{DateOnly})"/>
    public RecurrenceRule Except(params DateOnly[] dates) => Except((IEnumerable<DateOnly>)dates);

    /// <summary>The rule without any of its times on these dates.</summary>
    public RecurrenceRule Except(params IEnumerable<DateOnly> dates)
    {
        ArgumentNullException.ThrowIfNull(dates);
        return Without(dates.Select(CalendarTime.Of));
    }

    /// <inheritdoc/>
    public override string Describe() => RecurrenceWords.Describe(this);

    /// <summary>Whether the texts, the starts and the exceptions are equal.</summary>
    public bool Equals(RecurrenceRule? other) =>
        other is not null && (Expression, Origin, Offset) == (other.Expression, other.Origin, other.Offset)
            && Exceptions.Equals(other.Exceptions);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Expression, Origin);

    internal RecurrenceRule Without(IEnumerable<CalendarTime> times) =>
        this with { Exceptions = new([.. Exceptions.Concat(times).Distinct().Order()]) };

    internal override Matcher Compile(Zone zone, DstPolicy? policy) =>
        new RecurrenceMatcher(this, Origin.Form == TimeForm.Utc ? Zone.Utc : zone, policy);
}
