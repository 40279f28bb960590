using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>A time of a calendar with the zone that it is read in.</summary>
/// <param name="Time">The time as it is written.</param>
/// <param name="Zone">Its TZID, UTC, or the calendar's zone if it names none.</param>
/// <param name="IsFloating">Whether it names no zone.</param>
internal readonly record struct ZonedTime(CalendarTime Time, Zone Zone, bool IsFloating)
{
    public long Instant => Time.Instant(Zone);

    /// <summary>The same, in the zone of an event's start if it names none itself.</summary>
    public ZonedTime Near(ZonedTime start) => IsFloating ? this with { Zone = start.Zone } : this;
}

/// <summary>One VEVENT: a single event, a series, or a change to an instance of one.</summary>
internal sealed record CalendarEvent(CalendarHeader Header, Position At, string Name, ZonedTime Start, TimeSpan Duration)
{
    public string? Uid { get; init; }

    public int Sequence { get; init; }

    public bool IsCancelled { get; init; }

    /// <summary>Whether <see cref="Name"/> is its SUMMARY, and not made up.</summary>
    public bool IsNamed { get; init; }

    public ValueList<string> Categories { get; init; } = ValueList<string>.Empty;

    /// <summary>The instance that it replaces: its RECURRENCE-ID.</summary>
    public ZonedTime? Replaces { get; init; }

    /// <summary>Whether the later instances change with it.</summary>
    public bool ChangesFuture { get; init; }

    public IReadOnlyList<string> Rules { get; init; } = [];

    public IReadOnlyList<string> ExceptionRules { get; init; } = [];

    /// <summary>RDATE, with the duration of each that is a period.</summary>
    public IReadOnlyList<(ZonedTime Start, TimeSpan? Duration)> Additions { get; init; } = [];

    public IReadOnlyList<ZonedTime> Exceptions { get; init; } = [];

    public bool Recurs => Rules.Count + Additions.Count > 0;
}
