namespace VirtualClock.Schedules;

/// <summary>
/// A set of local dates, made by <see cref="Dates"/>. As a due rule it fires at the start of each date, and as an omit rule it covers
/// whole days, unless <see cref="At"/> gives it a time of day.
/// </summary>
public abstract record DateRule : ScheduleRule
{
    private static readonly TimePattern WholeDay = new();

    private protected DateRule()
    {
    }

    /// <summary>The time of day that <see cref="At"/> gave it, or null for whole days.</summary>
    public TimeOnly? Time { get; private init; }

    internal sealed override IEnumerable<(string Key, string Text)> Keys =>
        Time is { } time ? DateKeys.Append(("at", TimeText.Clock(time))) : DateKeys;

    /// <summary>The dates in English, starting with a preposition: <c>on 24 December</c>.</summary>
    internal abstract string DateWords { get; }

    private protected abstract IEnumerable<(string Key, string Text)> DateKeys { get; }

    /// <summary>
    /// The same dates at a wall-clock time. As an omit rule it covers that minute or, if the time has seconds, that second.
    /// </summary>
    public DateRule At(TimeOnly time) => this with { Time = time };

    /// <summary>The dates in one year, as sorted ranges that neither overlap nor touch.</summary>
    /// <param name="year">1 to 9999.</param>
    /// <param name="zone">The zone that decides the date of a solstice or an equinox; UTC by default.</param>
    public IReadOnlyList<DateRange> Ranges(int year, string? zone = null) => DateRange.OfYear(year).Select(Days(Zone.Find(zone)));

    /// <inheritdoc/>
    public sealed override string Describe() => Time is { } time ? $"at {TimeText.Clock(time)} {DateWords}" : DateWords;

    internal sealed override Matcher Compile(Zone zone, DstPolicy? policy) =>
        new CalendarMatcher(zone, policy ?? DstPolicy.Safe, Days(zone), (Time is { } time ? Pattern(time) : WholeDay).Masks.Times);

    internal abstract DaySet Days(Zone zone);

    private static TimePattern Pattern(TimeOnly time)
    {
        var minute = new TimePattern { Hour = time.Hour, Minute = time.Minute };
        return time.Ticks % Tick.Minute == 0 ? minute
            : time.Ticks % Tick.Second == 0 ? minute with { Second = time.Second }
            : minute with { Second = time.Second, Nanosecond = (int)(time.Ticks % Tick.Second) * 100 };
    }
}
