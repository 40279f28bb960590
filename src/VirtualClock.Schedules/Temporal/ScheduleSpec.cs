namespace VirtualClock.Schedules;

/// <summary>
/// A schedule as Temporal describes it: the union of calendars, cron strings and intervals, minus the excluded calendars, between
/// inclusive bounds. Daylight saving is <see cref="DstPolicy.Literal"/>. A new spec is empty and never occurs; each <c>With</c> method
/// returns a changed copy. It is a schedule by itself, and a due or omit rule for a <see cref="VirtualDate"/>.
/// </summary>
public sealed partial record ScheduleSpec : ScheduleRule, ISchedule
{
    private ValueList<byte> _zoneData = ValueList<byte>.Empty;

    /// <summary>Calendars with text fields.</summary>
    public IReadOnlyList<CalendarSpec> Calendars { get; private init; } = ValueList<CalendarSpec>.Empty;

    /// <summary>Calendars with lists of ranges.</summary>
    public IReadOnlyList<StructuredCalendarSpec> StructuredCalendars { get; private init; } = ValueList<StructuredCalendarSpec>.Empty;

    /// <summary>Cron strings in Temporal's dialect.</summary>
    public IReadOnlyList<string> CronStrings { get; private init; } = ValueList<string>.Empty;

    /// <summary>Intervals from the Unix epoch.</summary>
    public IReadOnlyList<IntervalRule> Intervals { get; private init; } = ValueList<IntervalRule>.Empty;

    /// <summary>
    /// Calendars whose seconds are left out. They have the usual defaults, so a whole day needs <c>*</c> in the time fields.
    /// </summary>
    public IReadOnlyList<CalendarSpec> ExcludeCalendars { get; private init; } = ValueList<CalendarSpec>.Empty;

    /// <summary>Structured calendars whose seconds are left out.</summary>
    public IReadOnlyList<StructuredCalendarSpec> ExcludeStructuredCalendars { get; private init; } =
        ValueList<StructuredCalendarSpec>.Empty;

    /// <summary>The first instant, inclusive and before jitter.</summary>
    public DateTimeOffset? StartTime { get; private init; }

    /// <summary>The last instant, inclusive and before jitter.</summary>
    public DateTimeOffset? EndTime { get; private init; }

    /// <summary>The greatest delay of an occurrence; see <see cref="VirtualDate.Jitter"/>.</summary>
    public TimeSpan Jitter { get; private init; }

    /// <summary>The zone's name. If null, the zone is that of a cron string's prefix, or else UTC.</summary>
    public string? TimeZoneName { get; private init; }

    /// <summary>The zone as the bytes of a TZif file, which win over its name; empty if there are none.</summary>
    public IReadOnlyList<byte> TimeZoneData => _zoneData;

    /// <inheritdoc cref="WithCalendars(IEnumerable{CalendarSpec})"/>
    public ScheduleSpec WithCalendars(params CalendarSpec[] calendars) => WithCalendars((IEnumerable<CalendarSpec>)calendars);

    /// <summary>Replaces the <see cref="Calendars"/>.</summary>
    public ScheduleSpec WithCalendars(params IEnumerable<CalendarSpec> calendars) =>
        this with { Calendars = ValueList.Of(calendars, nameof(calendars)) };

    /// <summary>Adds to the <see cref="Calendars"/>.</summary>
    public ScheduleSpec WithAddedCalendar(CalendarSpec calendar) => WithCalendars([.. Calendars, calendar]);

    /// <inheritdoc cref="WithStructuredCalendars(IEnumerable{StructuredCalendarSpec})"/>
    public ScheduleSpec WithStructuredCalendars(params StructuredCalendarSpec[] calendars) =>
        WithStructuredCalendars((IEnumerable<StructuredCalendarSpec>)calendars);

    /// <summary>Replaces the <see cref="StructuredCalendars"/>.</summary>
    public ScheduleSpec WithStructuredCalendars(params IEnumerable<StructuredCalendarSpec> calendars) =>
        this with { StructuredCalendars = ValueList.Of(calendars, nameof(calendars)) };

    /// <summary>Adds to the <see cref="StructuredCalendars"/>.</summary>
    public ScheduleSpec WithAddedStructuredCalendar(StructuredCalendarSpec calendar) =>
        WithStructuredCalendars([.. StructuredCalendars, calendar]);

    /// <inheritdoc cref="WithCronStrings(IEnumerable{string})"/>
    public ScheduleSpec WithCronStrings(params string[] expressions) => WithCronStrings((IEnumerable<string>)expressions);

    /// <summary>Replaces the <see cref="CronStrings"/>.</summary>
    /// <exception cref="FormatException">A string cannot be read.</exception>
    /// <exception cref="ArgumentException">A string's prefix names another zone than the rest of the spec.</exception>
    public ScheduleSpec WithCronStrings(params IEnumerable<string> expressions) =>
        (this with { CronStrings = ValueList.Of(expressions, nameof(expressions)) }).CheckZones();

    /// <summary>Adds to the <see cref="CronStrings"/>.</summary>
    /// <exception cref="FormatException">The string cannot be read.</exception>
    /// <exception cref="ArgumentException">Its prefix names another zone than the rest of the spec.</exception>
    public ScheduleSpec WithAddedCronString(string expression) => WithCronStrings([.. CronStrings, expression]);

    /// <inheritdoc cref="WithIntervals(IEnumerable{IntervalRule})"/>
    public ScheduleSpec WithIntervals(params IntervalRule[] intervals) => WithIntervals((IEnumerable<IntervalRule>)intervals);

    /// <summary>Replaces the <see cref="Intervals"/>.</summary>
    public ScheduleSpec WithIntervals(params IEnumerable<IntervalRule> intervals) =>
        this with { Intervals = ValueList.Of(intervals, nameof(intervals)) };

    /// <summary>Adds to the <see cref="Intervals"/>.</summary>
    public ScheduleSpec WithAddedInterval(TimeSpan every, TimeSpan phase = default) =>
        WithIntervals([.. Intervals, new IntervalRule(every, phase)]);

    /// <inheritdoc cref="WithExcludeCalendars(IEnumerable{CalendarSpec})"/>
    public ScheduleSpec WithExcludeCalendars(params CalendarSpec[] calendars) =>
        WithExcludeCalendars((IEnumerable<CalendarSpec>)calendars);

    /// <summary>Replaces the <see cref="ExcludeCalendars"/>.</summary>
    public ScheduleSpec WithExcludeCalendars(params IEnumerable<CalendarSpec> calendars) =>
        this with { ExcludeCalendars = ValueList.Of(calendars, nameof(calendars)) };

    /// <summary>Adds to the <see cref="ExcludeCalendars"/>.</summary>
    public ScheduleSpec WithAddedExcludeCalendar(CalendarSpec calendar) => WithExcludeCalendars([.. ExcludeCalendars, calendar]);

    /// <inheritdoc cref="WithExcludeStructuredCalendars(IEnumerable{StructuredCalendarSpec})"/>
    public ScheduleSpec WithExcludeStructuredCalendars(params StructuredCalendarSpec[] calendars) =>
        WithExcludeStructuredCalendars((IEnumerable<StructuredCalendarSpec>)calendars);

    /// <summary>Replaces the <see cref="ExcludeStructuredCalendars"/>.</summary>
    public ScheduleSpec WithExcludeStructuredCalendars(params IEnumerable<StructuredCalendarSpec> calendars) =>
        this with { ExcludeStructuredCalendars = ValueList.Of(calendars, nameof(calendars)) };

    /// <summary>Adds to the <see cref="ExcludeStructuredCalendars"/>.</summary>
    public ScheduleSpec WithAddedExcludeStructuredCalendar(StructuredCalendarSpec calendar) =>
        WithExcludeStructuredCalendars([.. ExcludeStructuredCalendars, calendar]);

    /// <summary>Replaces the <see cref="StartTime"/>.</summary>
    public ScheduleSpec WithStartTime(DateTimeOffset? time) => this with { StartTime = time };

    /// <summary>Replaces the <see cref="EndTime"/>.</summary>
    public ScheduleSpec WithEndTime(DateTimeOffset? time) => this with { EndTime = time };

    /// <summary>Replaces the <see cref="Jitter"/>. Its seed is the id given to <see cref="ToVirtualDate"/>.</summary>
    /// <exception cref="ArgumentException">The span is negative.</exception>
    public ScheduleSpec WithJitter(TimeSpan jitter) => this with { Jitter = VirtualDate.NotNegative(jitter, "jitter") };

    /// <summary>Replaces the <see cref="TimeZoneName"/>. Once there is <see cref="TimeZoneData"/>, any name will do.</summary>
    /// <exception cref="ArgumentException">The name is unknown, or a cron string's prefix names another zone.</exception>
    public ScheduleSpec WithTimeZoneName(string? name) =>
        (this with { TimeZoneName = string.IsNullOrEmpty(name) ? null : name }).CheckZones();

    /// <summary>Replaces the <see cref="TimeZoneData"/> with a TZif file (RFC 8536), or removes it if there are no bytes.</summary>
    /// <exception cref="FormatException">The bytes are not a whole TZif file.</exception>
    public ScheduleSpec WithTimeZoneData(ReadOnlySpan<byte> data) =>
        (this with { _zoneData = new ValueList<byte>(data.ToArray()) }).CheckZones();
}
