using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// Frames laid on the calendar from one instant. It converts between a diagram's time, in which all frames are equally long, and the
/// time elapsed since that instant. For fixed frames the two are the same. Thread-safe.
/// </summary>
internal sealed class FrameGrid(FrameScale frame, DateTimeOffset start, Zone zone)
{
    private static readonly long CalendarEnd = DateTime.MaxValue.Ticks;

    // Where each calendar frame begins, in UTC ticks, as far as anyone has asked.
    private readonly List<long> _starts = [start.UtcTicks];

    public FrameScale Frame => frame;

    public Zone Zone => zone;

    /// <summary>The recorded time of the first frame. Sentences add it, so that they give the times that the user sees elsewhere.</summary>
    public long Origin { get; private init; }

    /// <summary>A grid of fixed frames whose dates mean nothing.</summary>
    public static FrameGrid Undated(FrameScale frame, long origin = 0) => new(frame, DateTimeOffset.MinValue, Zone.Utc) { Origin = origin };

    /// <summary>A diagram's time in a sentence: <c>at 7 ms</c>, <c>on Sat 2026-03-28</c>.</summary>
    public string When(long time) => frame.Unit switch
    {
        CalendarUnit.None => $"at {Durations.Say(Origin + time)}",
        CalendarUnit.Hour => $"in the hour from {TimeText.Readable(InstantAt(time))}",
        CalendarUnit.Day => string.Create(CultureInfo.InvariantCulture, $"on {InstantAt(time):ddd yyyy-MM-dd}"),
        CalendarUnit.Week => string.Create(CultureInfo.InvariantCulture, $"in the week from {InstantAt(time):ddd yyyy-MM-dd}"),
        _ => string.Create(CultureInfo.InvariantCulture, $"in {InstantAt(time):MMMM yyyy}"),
    };

    /// <summary>The elapsed ticks at a diagram's time. Times before zero have passed anyway, and stay as they are.</summary>
    public long ToElapsed(long time)
    {
        if (!frame.IsCalendar || time <= 0)
            return time;
        lock (_starts)
        {
            while (_starts.Count <= time / frame.Ticks && _starts[^1] < CalendarEnd)
                _starts.Add(NextStart(_starts[^1]));
            return _starts[(int)Math.Min(time / frame.Ticks, _starts.Count - 1)] - start.UtcTicks;
        }
    }

    /// <summary>The diagram's time for an event: exact in fixed frames, and the start of its frame in calendar ones.</summary>
    public long ToDiagram(long elapsed)
    {
        if (!frame.IsCalendar || elapsed <= 0)
            return elapsed;
        lock (_starts)
        {
            var utc = start.UtcTicks + elapsed;
            while (_starts[^1] < Math.Min(utc, CalendarEnd))
                _starts.Add(NextStart(_starts[^1]));
            var found = _starts.BinarySearch(utc);
            return (found >= 0 ? found : ~found - 1) * frame.Ticks;
        }
    }

    public DateTimeOffset InstantAt(long time) => zone.At(Math.Clamp(start.UtcTicks + ToElapsed(time), 0, CalendarEnd));

    private long NextStart(long utc)
    {
        var span = zone.SpanAt(utc);
        var local = utc + span.Offset;
        if (frame.Unit == CalendarUnit.Hour)
            return Math.Min(Math.Min(utc + TimeSpan.TicksPerHour - Math.Max(local, 0) % TimeSpan.TicksPerHour, span.End), CalendarEnd);

        if (local > CalendarEnd)
            return CalendarEnd;
        var date = new DateTime(Math.Max(local, 0)).Date;
        var days = frame.Unit switch
        {
            CalendarUnit.Day => 1,
            CalendarUnit.Week => 7 - ((int)date.DayOfWeek + 6) % 7,
            _ => DateTime.DaysInMonth(date.Year, date.Month) - date.Day + 1,
        };
        var midnight = date.Ticks + days * TimeSpan.TicksPerDay;
        var next = zone.ToUtc(midnight);

        // Where clocks go back across midnight, the first pass of it may be behind us already.
        return Math.Min(next > utc ? next : utc + midnight - local, CalendarEnd);
    }
}
