using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>A timer or scheduled action that was waiting when <see cref="VirtualTimeClock.Pending"/> was read.</summary>
public sealed class PendingWork
{
    internal PendingWork(string name, DateTimeOffset dueAt, TimeSpan dueIn, TimeSpan? period, string? origin) =>
        (Name, DueAt, DueIn, Period, Origin) = (name, dueAt, dueIn, period, origin);

    /// <summary>Its callback, or the operation that waits: <c>Poller.OnTick</c>, <c>Task.Delay</c>, <c>Observable.Throttle</c>.</summary>
    public string Name { get; }

    /// <summary>When it is due, in the clock's zone.</summary>
    public DateTimeOffset DueAt { get; }

    /// <summary>How long until it is due; zero if it is due already.</summary>
    public TimeSpan DueIn { get; }

    /// <summary>The time between its runs, or null if it runs once.</summary>
    public TimeSpan? Period { get; }

    /// <summary>The calls that created it, innermost first, one a line; null without <see cref="VirtualTimeClock.TrackOrigins"/>.</summary>
    public string? Origin { get; }

    /// <summary>For example <c>Poller.OnTick, due in 5s (Sat 2000-01-01 00:00:05 +00:00), every 5s</c>, then any origin.</summary>
    public override string ToString() =>
        $"{Name}, due {(DueIn == TimeSpan.Zero ? "now" : "in " + TimeText.Span(DueIn))} ({TimeText.Readable(DueAt)})"
        + (Period is { } period ? $", every {TimeText.Span(period)}" : "")
        + (string.IsNullOrEmpty(Origin) ? "" : ("\n" + Origin).Replace("\n", "\n    at ", StringComparison.Ordinal));
}
