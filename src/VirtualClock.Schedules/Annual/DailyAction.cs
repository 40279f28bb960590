namespace VirtualClock.Schedules;

/// <summary>Something that an <see cref="AnnualSchedule{T}"/> does at a time of day, and may repeat until that day ends.</summary>
/// <typeparam name="T">The type of the payload.</typeparam>
/// <remarks>A value that a property cannot take throws <see cref="ArgumentException"/>.</remarks>
public sealed record DailyAction<T>
{
    /// <summary>Creates an action at a wall-clock time.</summary>
    /// <param name="name">What it is called. Actions may share a name.</param>
    /// <param name="payload">Anything that goes with it.</param>
    /// <param name="time">The time of day. A missing time becomes the end of its gap, and a repeated one its first pass.</param>
    public DailyAction(string name, T payload, TimeOnly time) => (Name, Payload, Time) = (name, payload, time);

    /// <summary>Creates an action that follows the sun, or a function of your own. A date without the event has no action.</summary>
    /// <param name="name">What it is called. Actions may share a name.</param>
    /// <param name="payload">Anything that goes with it.</param>
    /// <param name="sunEvent">The event, as seen from the schedule's place.</param>
    /// <param name="offset">Elapsed time after the event, negative for before it; less than 24 hours.</param>
    public DailyAction(string name, T payload, SunEvent sunEvent, TimeSpan offset = default)
    {
        ArgumentNullException.ThrowIfNull(sunEvent);
        if (offset.Ticks is <= -Tick.Day or >= Tick.Day)
            throw new ArgumentException($"offset {TimeText.Span(offset)} is out of range; write less than 24h either way", nameof(offset));
        (Name, Payload, Event, Offset) = (name, payload, sunEvent, offset);
    }

    /// <summary>What it is called.</summary>
    public string Name { get; init => field = value ?? throw new ArgumentNullException(nameof(Name)); }

    /// <summary>What goes with it.</summary>
    public T Payload { get; init; }

    /// <summary>Its fixed time of day, or null if it follows an <see cref="Event"/>.</summary>
    public TimeOnly? Time { get; }

    /// <summary>The event that it follows, or null if it has a fixed <see cref="Time"/>.</summary>
    public SunEvent? Event { get; }

    /// <summary>The elapsed time from the <see cref="Event"/> to the action.</summary>
    public TimeSpan Offset { get; }

    /// <summary>The elapsed time between repeats, or null for none. Repeats never pass midnight.</summary>
    public TimeSpan? RepeatEvery
    {
        get;
        init => field = value is { Ticks: <= 0 } span
            ? throw new ArgumentException($"RepeatEvery {TimeText.Span(span)} is not positive; write a span such as 30m, or leave it out")
            : value;
    }

    /// <summary>How many repeats follow the first time, given <see cref="RepeatEvery"/>. 0, the default, means until midnight.</summary>
    public int Repeats
    {
        get;
        init => field = value >= 0
            ? value
            : throw new ArgumentException($"Repeats {English.Number(value)} is negative; write a count, or 0 to repeat until the day ends");
    }

    /// <summary>Its own dates, in place of the schedule's.</summary>
    public AnnualDates? Dates { get; init; }

    /// <summary>Its name and times: <c>water at 06:00, then 2 more times 30m apart</c>.</summary>
    public override string ToString() => $"{Name} {Times.Words}";

    internal ActionTimes Times => new(Time, Event, Offset, RepeatEvery, Repeats);
}
